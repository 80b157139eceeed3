using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Serialization;
using ModelDsl.Cli.Commands;
using ModelDsl.Experiments;
using ModelDsl.Spreading;

namespace ModelDsl.Cli.Experimenting;

/// <summary>A worker's side of <see cref="ExperimentWorkers"/>, and what the two send each other.</summary>
internal static class ExperimentJob
{
    /// <summary>Makes the runs that it is given, in order, on a thread of its own so that the rounds go on meanwhile.</summary>
    public static void Serve(RunPlan plan, byte[] job, IExchange wire)
    {
        var recipe = JsonSerializer.Deserialize(job, ExperimentJobJson.Default.RunRecipe)!;
        var runner = new LocalRunner(plan.Create, plan.Options, recipe);
        var ended = new ConcurrentQueue<(RunOutcome Outcome, double Seconds)>();
        using var waiting = new BlockingCollection<RunRequest>();
        using var stop = new CancellationTokenSource();
        var lane = LargeStack.Start(() =>
        {
            try
            {
                foreach (var run in waiting.GetConsumingEnumerable(stop.Token))
                {
                    var watch = Stopwatch.StartNew();
                    var outcome = runner.Run(run with { Threads = plan.Options.Threads }, stop.Token);
                    ended.Enqueue((outcome, watch.Elapsed.TotalSeconds));
                }
            }
            catch (OperationCanceledException)
            {
                // The manager has ended the job, and gives the run to another.
            }
            finally
            {
                stop.Cancel();
            }
        });
        try
        {
            while (!stop.IsCancellationRequested)
            {
                var outgoing = Enumerable.Repeat<byte[]>([], wire.Size).ToArray();
                outgoing[0] = PackAll(Drain(ended), WriteOutcome);
                UnpackAll(wire.Exchange(outgoing)[0], ReadRequest).ForEach(waiting.Add);
            }
        }
        finally
        {
            stop.Cancel();
            lane.Join();
        }
    }

    public static byte[] Pack(IEnumerable<RunRequest> runs) => PackAll(runs, (writer, run) =>
    {
        writer.WriteValues([run.Scenario, run.Seed, run.SpoolPath]);
        writer.WriteValues(run.Values);
    });

    public static List<(RunOutcome Outcome, double Seconds)> UnpackOutcomes(byte[] bytes) => UnpackAll(bytes, reader =>
    {
        var parts = reader.ReadValues();
        return (new RunOutcome([.. parts.Skip(2).Cast<double>()], (string?)parts[1]), (double)parts[0]!);
    });

    private static void WriteOutcome(BinaryWriter writer, (RunOutcome Outcome, double Seconds) ended) =>
        writer.WriteValues([ended.Seconds, ended.Outcome.Error, .. ended.Outcome.Values.Cast<object>()]);

    private static RunRequest ReadRequest(BinaryReader reader)
    {
        var head = reader.ReadValues();
        var (scenario, seed, spool) = ((string)head[0]!, (long)head[1]!, (string?)head[2]);
        return new(Point: 0, reader.ReadValues()!, scenario, Replication: 0, seed) { SpoolPath = spool };
    }

    private static IEnumerable<T> Drain<T>(ConcurrentQueue<T> queue)
    {
        while (queue.TryDequeue(out var item))
        {
            yield return item;
        }
    }

    private static byte[] PackAll<T>(IEnumerable<T> items, Action<BinaryWriter, T> write)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        items.ToList().ForEach(item => write(writer, item));
        return bytes.ToArray();
    }

    private static List<T> UnpackAll<T>(byte[] bytes, Func<BinaryReader, T> read)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        var items = new List<T>();
        while (reader.BaseStream.Position < bytes.Length)
        {
            items.Add(read(reader));
        }

        return items;
    }
}

[JsonSerializable(typeof(RunRecipe))]
internal sealed partial class ExperimentJobJson : JsonSerializerContext;
