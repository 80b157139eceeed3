using System.Net;
using ModelDsl.Cluster.Files;
using ModelDsl.Cluster.Tests.Support;
using ModelDsl.Cluster.Trust;
using ModelDsl.Spreading;

namespace ModelDsl.Cluster.Tests;

/// <summary>A manager and two workers as silos of this process, running a program of the test's in place of a model.</summary>
public sealed class WireTests(WireTests.Silos silos) : IClassFixture<WireTests.Silos>
{
    private static readonly int[] Lengths = [0, 1, 65_535, 65_536, 65_537, 131_072, 3_000_001];

    [Fact]
    public void Every_rank_gets_the_batch_meant_for_it_whatever_its_size()
    {
        silos.Program = assignment => Talk(assignment.Exchange);

        Talk(silos.Begin());

        static void Talk(IExchange exchange)
        {
            var ranks = Enumerable.Range(0, exchange.Size).ToList();
            for (var round = 0; round < 200; round++)
            {
                var incoming = exchange.Exchange([.. ranks.Select(rank => Batch(round, exchange.Rank, rank))]);
                Assert.All(ranks, rank => Assert.True(incoming[rank].AsSpan().SequenceEqual(Batch(round, rank, exchange.Rank))));
            }

            // A worker's failed assertion reaches the manager here.
            Meet(exchange);
        }

        static byte[] Batch(int round, int from, int to)
        {
            var bytes = new byte[round < Lengths.Length ? Lengths[(round + from + 2 * to) % Lengths.Length] : round];
            new Random(100 * round + 10 * from + to).NextBytes(bytes);
            return bytes;
        }
    }

    [Fact]
    public void A_step_that_outlasts_the_patience_for_silent_workers_is_no_failure()
    {
        silos.Program = assignment =>
        {
            Thread.Sleep(assignment.Exchange.Rank == 1 ? Wire.Lookout.Patience + TimeSpan.FromSeconds(3) : TimeSpan.Zero);
            Meet(assignment.Exchange);
        };

        Assert.Equal([0, 1, 2], Meet(silos.Begin()));
    }

    [Fact]
    public void A_new_run_ends_the_one_before_and_gets_none_of_its_batches()
    {
        using var hasBegun = new CountdownEvent(2);
        silos.Program = assignment =>
        {
            hasBegun.Signal();
            assignment.Exchange.Exchange([[9], [9], [9]]);
        };
        var abandoned = silos.Begin();
        Assert.True(hasBegun.Wait(Processes.Patience));
        silos.Program = assignment => Meet(assignment.Exchange);

        Assert.Equal([0, 1, 2], Meet(silos.Begin()));
        Assert.Throws<ClusterException>(() => (Meet(abandoned), Meet(abandoned)));
    }

    [Fact]
    public void A_worker_gets_the_files_that_the_manager_has_opened_and_no_others()
    {
        using var folder = new TempFolder();
        var bytes = new byte[2_500_000];
        new Random(1).NextBytes(bytes);
        var (path, unopened, offer) = (folder.Write("a/big.bin", bytes), folder.Write("a/other.txt", "text"), new FileOffer());
        offer.Add("big", () => (path, [path]));
        silos.Program = assignment =>
        {
            Assert.NotEqual(path, assignment.Fetch("big"));
            Assert.True(File.ReadAllBytes(assignment.Fetch("big")).AsSpan().SequenceEqual(bytes));
            Meet(assignment.Exchange);
            assignment.Fetch(unopened);
        };
        var exchange = silos.Begin(offer);

        Assert.Equal([0, 1, 2], Meet(exchange));
        Assert.Contains("has not opened this file", Assert.Throws<ClusterException>(() => Meet(exchange)).Message);
        Assert.Throws<IOException>(() => offer.Read(unopened, 0));
    }

    [Theory]
    [InlineData("another build", "The manager has mars this build, and this worker another build.")]
    [InlineData(Silos.Build, "has all the workers")]
    public void A_worker_of_another_build_or_one_too_many_is_refused(string build, string message)
    {
        using var worker = new Worker(silos.Manager.EndPoint, own: null, silos.Certificate, build);

        Assert.Contains(message, Assert.Throws<ClusterException>(() => worker.Join(Processes.Patience, default)).Message);
        Assert.Equal(2, silos.Manager.Members.Count);
    }

    [Fact]
    public void A_port_that_another_manager_has_is_refused()
    {
        var fault = Assert.Throws<ClusterException>(() => new Manager(silos.Manager.EndPoint, silos.Certificate, Silos.Build, 1));

        Assert.Contains("another program has that port", fault.Message);
    }

    private static int[] Meet(IExchange exchange) =>
        [.. exchange.Exchange([.. Enumerable.Repeat<byte[]>([(byte)exchange.Rank], exchange.Size)]).Select(batch => batch[0])];

    public sealed class Silos : IDisposable
    {
        public const string Build = "this build";

        private readonly Worker[] _workers;

        public Silos()
        {
            Manager = new Manager(new IPEndPoint(IPAddress.Loopback, 0), Certificate, Build, places: 2);
            Manager.Start(CancellationToken.None);
            _workers = [.. Enumerable.Range(0, 2).Select(_ => new Worker(Manager.EndPoint, own: null, Certificate, Build))];
            foreach (var worker in _workers)
            {
                worker.Join(Processes.Patience, CancellationToken.None);
                new Thread(() => worker.Serve(assignment => Program(assignment))) { IsBackground = true }.Start();
            }
        }

        internal ClusterCertificate Certificate { get; } = ClusterCertificate.Create(TimeSpan.FromDays(1));

        internal Manager Manager { get; }

        internal Action<Assignment> Program { get; set; } = _ => { };

        public void Dispose()
        {
            Manager.Dispose();
            Array.ForEach(_workers, worker => worker.Dispose());
        }

        internal IExchange Begin(FileOffer? files = null) =>
            Manager.BeginRun([], files ?? new FileOffer(), CancellationToken.None);
    }
}
