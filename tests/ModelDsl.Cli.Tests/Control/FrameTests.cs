using System.Numerics;
using ModelDsl.Cli.Frames;
using ModelDsl.Cli.Loading;
using ModelDsl.Cli.Watching;

namespace ModelDsl.Cli.Tests.Control;

public sealed class FrameTests : IDisposable
{
    private const int Walkers = 1;

    private static readonly LoadedModel Parade =
        new ModelLoader { Cache = Workspace.SharedCache }.LoadPath(Workspace.ModelPath("parade"));

    private readonly Workspace _space = new();
    private readonly List<string> _warnings = [];

    private string Out => _space.Files.PathTo("out");

    public void Dispose() => _space.Dispose();

    [Fact]
    public void ASmallModelHasEveryStep()
    {
        Film(NewRun(), until: 10);
        using var frames = FrameReader.Open(Out)!;
        Assert.Equal(["Board.cell", "Walker"], frames.Header.Layers.Select(layer => layer.Name));
        Assert.All(Enumerable.Range(0, 11), hour => Assert.Equal(WalkersAt(hour), Drawn(frames, hour)));
        Assert.Equal(
            Enumerable.Range(0, 11).Select(hour => ((double)hour, hour * (hour < 4 ? 5 : 4) * 0.5)), frames.SamplesOf(0));

        // The cells never change.
        Assert.Equal([0], frames.TimesOf(0));
    }

    [Fact]
    public void AResumedRunTakesBackWhatCameAfterItsCheckpoint()
    {
        Film(NewRun(), until: 8);
        var resumed = NewRun();
        resumed.RunUntil(3);
        Film(resumed, until: 6);
        using var frames = FrameReader.Open(Out)!;
        Assert.Equal([0, 1, 2, 3, 4, 5, 6], frames.TimesOf(Walkers));
        Assert.Equal([0, 1, 2, 3, 4, 5, 6], frames.SamplesOf(0).Select(sample => sample.Time));
        Assert.All(Enumerable.Range(0, 7), hour => Assert.Equal(WalkersAt(hour), Drawn(frames, hour)));
    }

    [Theory]
    [InlineData(IndexEntry.IndexName)]
    [InlineData(IndexEntry.DataName)]
    public void FilesThatAreCutAnywhereShowTheFramesThatAreWhole(string name)
    {
        Film(NewRun(), until: 4);
        using var file =
            File.Open(Path.Combine(Out, SceneHeader.FolderName, name), FileMode.Open, FileAccess.Write, FileShare.Read);
        var counts = new HashSet<int>();
        for (var length = file.Length; length >= 0; length -= 13)
        {
            file.SetLength(length);
            using var frames = FrameReader.Open(Out)!;
            Assert.All(frames.TimesOf(Walkers), (time, hour) => Assert.Equal(WalkersAt(hour), Drawn(frames, time)));
            counts.Add(frames.TimesOf(Walkers).Count());
        }

        Assert.Equal([5, 4, 3, 2, 1, 0], counts);
    }

    [Fact]
    public void SlowSamplesGetTheirShareOfTheRunAndNoMore()
    {
        // Each sample takes a second by this clock, and each step two.
        var run = Parade.Create(new SimulationOptions { Until = 1000 });
        run.Start();
        using (var recorder = new FrameRecorder(run, Out, new TickingClock(1)))
        {
            while (run.Step())
            {
                recorder.Offer(2 * run.Time);
            }
        }

        using var frames = FrameReader.Open(Out)!;
        Assert.All([frames.TimesOf(Walkers).Count(), frames.SamplesOf(0).Count()], count => Assert.InRange(count - 1, 18, 20));
    }

    [Fact]
    public void CheapTracksLeaveTheRestToTheDearOnes()
    {
        var (ration, costs, taken) = (new Ration(3, hitches: 0), new[] { 0.1, 5, 10 }, new int[3]);
        for (var total = 1; total <= 1000; total++)
        {
            foreach (var track in Enumerable.Range(0, 3).Where(track => ration.Allows(track, total)))
            {
                ration.Charge(track, costs[track]);
                taken[track]++;
            }
        }

        Assert.InRange(taken[0], 990, 1000);
        Assert.InRange(taken[1], 88, 90);
        Assert.InRange(taken[2], 44, 45);
    }

    [Fact]
    public void OnlyAFewHitchesAreForgiven()
    {
        var ration = new Ration(1, hitches: 2);
        Array.ForEach([1.0, 1, 1, 1, 1000, 1000], cost => ration.Charge(0, cost));
        Assert.True(ration.Allows(0, 5));
        ration.Charge(0, 1000);
        Assert.False(ration.Allows(0, 1000));
    }

    [Fact]
    public void AFaultInALookIsAWarning()
    {
        var run = NewRun();
        run.SetParameter("breaksAt", 5.0);
        Film(run, until: 10);
        Assert.Matches(@"parade\.mars\(32,.*Walker is drawn without 'show'", Assert.Single(_warnings));
        using var frames = FrameReader.Open(Out)!;
        Assert.Equal([1, 3, 4, 5], Drawn(frames, 10).Select(walker => walker.Id));
    }

    [Fact]
    public void FramesThatCannotBeWrittenAreAWarning()
    {
        _space.Files.Write($"out/{SceneHeader.FolderName}", "in the way");
        var run = NewRun();
        Film(run, until: 10);
        Assert.StartsWith("The replay ends here, and the run goes on.", Assert.Single(_warnings));
        Assert.True(run.IsFinished);
    }

    [Fact]
    public void WorkersTakeSingleStepsAndLendTheirAgents()
    {
        string[] command = ["run", Workspace.ModelPath("parade")];
        using var run = new Controlled("pause", [.. command, "--out", Out, "--workers", "1"]);
        run.Paused();
        run.Order("step");
        Assert.Equal(1, run.Paused().GetProperty("time").GetDouble());
        using (var early = FrameReader.Open(Out)!)
        {
            Assert.Equal(WalkersAt(1), Drawn(early, 1));
        }

        run.Order("go");
        Assert.Equal(PlainHash(command), HashOf(run.End(0)));
        using var frames = FrameReader.Open(Out)!;
        Assert.Equal(WalkersAt(10), Drawn(frames, 10));
        Assert.Equal((10, 20), frames.SamplesOf(0).Last());
    }

    [Fact]
    public void AFrameOnWorkersHasEveryAgentOnceThoughTheirListsNameThoseOfLaterPages()
    {
        var model = _space.Files.Write("town.mars", """
            model Town
            layer Land: plane(100, 100)
            var late: list<Person>
            agent Person on Land { pals: list<Person> }
            scenario Start {
              until 0
              init {
                repeat 69_500 { create Person() at Land.randomPoint() }
                repeat 500 { late.add(create Person() at Land.randomPoint()) }
                late.shuffle()
                for p in Person where p.id <= 500 { p.pals.add(late.take()) }
              }
            }
            """);
        Controlled.Run(["run", model, "--out", Out, "--workers", "1"]);

        using var frames = FrameReader.Open(Out)!;
        var column = frames.Header.Layers[0].Columns.ToList().FindIndex(column => column.Role == ColumnRole.Id);
        var ids = frames.FrameAt(0, 0)!.Value.Frame.Pages.SelectMany(page => frames.Column<long>(page, column).ToArray());
        Assert.Equal(Enumerable.Range(1, 70_000).Select(id => (long)id), ids);
    }

    [Fact]
    public void LooksChangeNoResult()
    {
        var lines = File.ReadLines(Workspace.ModelPath("parade"))
            .Where(line => !line.StartsWith("show ", StringComparison.Ordinal));
        var run = NewRun();
        Film(run, until: 10);
        Assert.Equal(PlainHash(["run", _space.Files.Write("plain.mars", string.Join('\n', lines))]), run.ComputeStateHash());
    }

    [Fact]
    public void WatchingAgentsThatMergeChangesNoResult()
    {
        string[] command = ["run", Checkout.PathTo("samples/platoons"), "--until", "200 s"];
        var end = Controlled.Run([.. command, "--out", Out]);
        Assert.Equal(PlainHash(command), HashOf(end));
        using var frames = FrameReader.Open(Out)!;
        Assert.Equal(["Truck.road", "Platoon"], frames.Header.Layers.Select(layer => layer.Name));
        Assert.Single(frames.Header.Spaces);
    }

    private static string? HashOf(System.Text.Json.JsonElement end) =>
        end.GetProperty("result").GetProperty("runs")[0].GetProperty("stateHash").GetString();

    /// <summary>The second dies in its fourth hour, and the fourth is hidden from its third. The fifth is the drummer.</summary>
    private static IEnumerable<(long Id, Vector2 At, float Shade)> WalkersAt(int hour) => Enumerable.Range(1, 4)
        .Where(id => !(id == 2 && hour > 3) && !(id == 4 && hour >= 2))
        .Select(id => ((long)id, new Vector2((10 * id) + hour, 20), (float)hour))
        .Append((5, new Vector2(hour, 40), 0));

    private static List<(long Id, Vector2 At, float Shade)> Drawn(FrameReader frames, double time)
    {
        var (page, roles) = (frames.FrameAt(Walkers, time)!.Value.Frame.Pages.Single(), frames.Header.Layers[Walkers].Columns);
        T[] Column<T>(ColumnRole role)
            where T : struct => frames.Column<T>(page, roles.ToList().FindIndex(column => column.Role == role)).ToArray();
        return
        [
            .. Column<long>(ColumnRole.Id).Zip(Column<Vector2>(ColumnRole.Position), Column<float>(ColumnRole.Shade))
                .Where((_, row) => Column<byte>(ColumnRole.Style)[row] != ColumnHeader.Absent),
        ];
    }

    private string? PlainHash(string[] command) =>
        _space.Mars([.. command, "--json"]).Expect(0).Runs[0].GetProperty("stateHash").GetString();

    private Simulation NewRun() => Parade.Create(new SimulationOptions { OnWarning = _warnings.Add });

    private void Film(Simulation run, double until)
    {
        run.Start();
        using var recorder = new FrameRecorder(run, Out, new TickingClock(0));
        while (run.Time < until && run.Step())
        {
            recorder.Offer(secondsRun: 0);
        }

        recorder.Flush();
    }

    private sealed class TickingClock(double tick) : IWallClock
    {
        public double Seconds => field += tick;

        public void Sleep(double seconds, CancellationToken cancellation) => throw new NotSupportedException();
    }
}
