using ModelDsl.Cli.Cluster;
using ModelDsl.Cli.Terminals;
using ModelDsl.Cluster.Tests.Support;
using ModelDsl.Cluster.Trust;
using ModelDsl.Spreading;

namespace ModelDsl.Cluster.Tests;

/// <summary>Workers that join on their own, as from another machine, but on loopback.</summary>
public sealed class RemoteWorkerTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Terminal _terminal = new(TextWriter.Null, TextWriter.Null);
    private readonly WorkerSettings _settings;

    public RemoteWorkerTests()
    {
        _settings = new WorkerSettings(2, Threads: 1, Processes.FreeEndPoint(), _folder.PathTo("keys"));
        ClusterCertificate.Create(TimeSpan.FromDays(1)).Save(_settings.Certificates!);
    }

    [LinuxFact]
    public void Workers_receive_the_model_and_data_go_on_without_one_that_leaves_and_clear_up()
    {
        string[] join = ["worker", "--join", $"{_settings.Listen}", "--certificates", _settings.Certificates!];
        using MarsProcess staying = new(join), leaving = new(join);
        using (var pool = WorkerPool.Start(_settings, _terminal, CancellationToken.None))
        {
            var scattered = Scattered();
            Assert.Equal(scattered.HashInOneProcess, Sample.Finish(scattered.Create(pool)));
            var simulation = Sample.Kruger.Create(pool);
            var saved = Sample.Kruger.SaveHalfway(simulation);
            Assert.Contains(leaving.TemporaryFiles, path => path.EndsWith("waterpoints.dbf", StringComparison.Ordinal));

            Processes.Signal("TERM", leaving.Id);
            Assert.Empty(leaving.Expect(130).TemporaryFiles);

            Assert.Contains($"(process {leaving.Id} ", Assert.Throws<PeerLostException>(() => simulation.Run()).Message);
            Assert.Equal(Sample.Kruger.HashInOneProcess, Sample.Kruger.HashFrom(saved, pool));
        }

        Assert.Empty(staying.Expect(0, "The manager has finished.").TemporaryFiles);
    }

    [Fact]
    public void A_manager_waits_for_its_workers_only_so_long()
    {
        var settings = _settings with { Patience = TimeSpan.FromSeconds(1) };

        var fault = Assert.Throws<ClusterException>(() => WorkerPool.Start(settings, _terminal, CancellationToken.None));

        Assert.Equal("After 1 s, 0 of 2 workers had joined.", fault.Message);
    }

    public void Dispose() => _folder.Dispose();

    private Sample Scattered()
    {
        _folder.Write("above.csv", "mass\n1\n2\n");
        _folder.Write("model/Late.CSV", "mass\n4\n");
        var model = _folder.Write("model/scattered.mars", $$"""
            model Scattered
            param gain = 0.1
            layer Nest
            agent Ant on Nest { mass = 0.0; on tick { mass += gain } }
            event Arrive { load Ant from "late.csv" }
            scenario Hill {
              init {
                load Ant from "../above.csv"
                load Ant from "{{_folder.Write("elsewhere/absolute.csv", "mass\n3\n")}}"
                schedule Arrive at 2
              }
            }
            """);
        return new Sample(model, until: 4, new() { ["gain"] = 1.0 / 3 });
    }
}
