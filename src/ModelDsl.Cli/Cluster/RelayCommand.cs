using System.Collections.Concurrent;
using System.CommandLine;
using System.Runtime.InteropServices;
using ModelDsl.Cli.Commands;
using ModelDsl.Cluster.Files;
using ModelDsl.CompilerServices;
using ModelDsl.Experiments;
using ModelDsl.Spreading;

namespace ModelDsl.Cli.Cluster;

/// <summary>Keeps the workers of a host program's <see cref="WorkerGroup"/>, and passes its batches on.</summary>
internal sealed class RelayCommand : MarsCommand
{
    private readonly WorkerOptions _workers;
    private readonly Option<string> _threads;
    private readonly Option<string> _library;

    public RelayCommand()
        : base("relay", "Started by a C# program that asks for workers, which talks through standard input and output.")
    {
        Hidden = true;
        _workers = new WorkerOptions(this, "Keep");
        _threads = AddOption("--threads", "N", "How many cores each worker uses.");
        _library = AddOption("--library", "VERSION", "That of the program's ModelDsl.");
    }

    public override ExitCode Execute(ParseResult parsed, Surroundings surroundings)
    {
        if (parsed.GetValue(_library) is var library && library != HostedRun.Version)
        {
            throw new UsageException(
                $"The program has ModelDsl {library}, and this mars is {HostedRun.Version}. Install the same version of both.");
        }

        var settings = _workers.Read(parsed, (int?)WholeNumber(parsed, _threads, 1, Engine.MaxThreads))
            ?? throw new UsageException("relay needs --workers N.");

        // Ctrl-C is for the program, which may want to go on with its workers.
        using var deafness = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        var requests = new BlockingCollection<Action<Session>>();
        var gone = new CancellationTokenSource();
        LargeStack.Start(() => Listen(requests, gone));
        using var pool = WorkerPool.Start(settings, surroundings.Terminal, gone.Token);

        // The program may end while an exchange waits for a long step.
        LargeStack.Start(() =>
        {
            using var output = new BinaryWriter(new BufferedStream(Console.OpenStandardOutput()));
            var session = new Session(pool, output, gone.Token);
            session.Answer(() => _ => { });
            foreach (var request in requests.GetConsumingEnumerable())
            {
                request(session);
            }
        });
        gone.Token.WaitHandle.WaitOne();
        return ExitCode.Done;
    }

    private static void Listen(BlockingCollection<Action<Session>> requests, CancellationTokenSource gone)
    {
        using var reader = new BinaryReader(new BufferedStream(Console.OpenStandardInput()));
        try
        {
            // The session is still busy with the request that an interruption is meant for, so that cannot wait its turn.
            for (var interruption = new CancellationTokenSource(); ;)
            {
                if ((RelayRequest)reader.ReadByte() is not RelayRequest.Interrupt and var request)
                {
                    interruption = new CancellationTokenSource();
                    requests.Add(Read(request, reader, interruption.Token));
                }
                else
                {
                    interruption.Cancel();
                }
            }
        }
        catch (IOException)
        {
            // The program has ended, or has let its workers go.
        }
        finally
        {
            gone.Cancel();
        }
    }

    private static Action<Session> Read(RelayRequest request, BinaryReader reader, CancellationToken interruption)
    {
        switch (request)
        {
            case RelayRequest.Begin:
                var run = HostedRun.Read(reader);
                return session => session.Begin(run);
            case RelayRequest.Offer:
                var paths = reader.ReadValues();
                return session => DataParts.Offer(session.Files, (string)paths[0]!, (string)paths[1]!);
            default:
                var batches = RelayWire.ReadArrays(reader);
                return session => session.Exchange(batches, interruption);
        }
    }

    private sealed class Session(WorkerPool pool, BinaryWriter output, CancellationToken gone)
    {
        private IInterruptibleExchange _run = null!;

        public FileOffer Files { get; private set; } = new();

        public void Begin(HostedRun run) => Answer(() =>
        {
            _run = pool.Host(run, Files = new FileOffer(), gone);
            return writer => writer.Write(_run.Size);
        });

        public void Exchange(byte[][] batches, CancellationToken interruption) => Answer(() =>
        {
            var received = _run.Exchange(batches, interruption);
            return writer => RelayWire.WriteArrays(writer, received);
        });

        /// <param name="work">Gives what writes its result.</param>
        public void Answer(Func<Action<BinaryWriter>> work)
        {
            try
            {
                var write = work();
                output.Write((byte)RelayAnswer.Done);
                write(output);
            }
            catch (Exception fault)
            {
                output.Write((byte)(fault is PeerLostException ? RelayAnswer.Lost : RelayAnswer.Failed));
                output.Write(Failure.Of(fault).Cause);
            }

            output.Flush();
        }
    }
}
