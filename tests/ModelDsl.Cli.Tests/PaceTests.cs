using System.CommandLine;
using ModelDsl.Cli.Commands;
using ModelDsl.Cli.Loading;
using ModelDsl.Cli.Terminals;
using ModelDsl.Cli.Watching;

namespace ModelDsl.Cli.Tests;

public sealed class PaceTests : IDisposable
{
    private static readonly Lazy<LoadedModel> Bells = new(() => new ModelLoader().Load("""
        model Bells
        time continuous in min
        var rings = 0
        event Ring { rings += 1 }
        statistic rings = rings
        record rings = rings every 0.25 min
        scenario Run {
          until 10 min
          init { for minute in [1, 2, 2, 10] { schedule Ring at minute * 1 min } }
        }
        """));

    private static readonly Lazy<LoadedModel> Ticks = new(() => new ModelLoader().Load("""
        model Ticks
        var ticks = 0
        on tick { ticks += 1 }
        statistic ticks = ticks
        scenario Run { until 1000 }
        """));

    private readonly FakeClock _clock = new();
    private readonly StringWriter _errors = new();

    public void Dispose() => _errors.Dispose();

    [Theory]
    [InlineData("--real-time", "30", 2, 4, 20)]
    [InlineData("--real-time", "500ms", 0.5, 1, 5)]
    [InlineData("--step-duration", "2 s", 2, 4, 6)]
    public void Instants_come_when_they_are_due(string option, string value, double first, double second, double last)
    {
        var run = Paced(Bells, option, value);
        var seen = new List<double>();
        while (run.Step())
        {
            seen.Add(_clock.Seconds - FakeClock.Start);
        }

        Assert.Equal([first, second, last], seen, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [InlineData("--real-time")]
    [InlineData("--step-duration")]
    public void Oversleeping_does_not_add_up(string option)
    {
        _clock.Oversleep = 0.015;
        Paced(Ticks, option, "0.1 s").Run();
        Assert.Equal(FakeClock.Start + 100.015, _clock.Seconds, 1e-6);
        Assert.Equal("", _errors.ToString());
    }

    [Fact]
    public void A_run_that_falls_behind_warns_once_and_catches_up()
    {
        var run = Paced(Ticks, "--step-duration", "0.1 s");
        run.RunUntil(10);
        _clock.Seconds += 30;
        run.Run();
        Assert.Equal(FakeClock.Start + 100, _clock.Seconds, 1e-6);
        Assert.Single(_errors.ToString().Split('\n'), line => line.Contains("behind its pace", StringComparison.Ordinal));
    }

    [Fact]
    public void An_interruption_ends_the_wait_and_leaves_a_whole_instant()
    {
        using var stop = new CancellationTokenSource();
        var run = Paced(Ticks, "--step-duration", "1 h");
        _clock.Interrupt = (FakeClock.Start + 2.5 * 3600, stop);
        Assert.Throws<OperationCanceledException>(() => run.Run(stop.Token));
        Assert.Equal((FakeClock.Start + 2.5 * 3600, 3, 3L), (_clock.Seconds, run.Time, run.ReadStatistic("ticks").Value));
    }

    [Fact]
    public void The_real_clock_sleeps_unless_it_is_cancelled()
    {
        var clock = new WallClock();
        clock.Sleep(1e9, new CancellationToken(canceled: true));
        clock.Sleep(0.05, CancellationToken.None);
        Assert.True(clock.Seconds > 0.02);
    }

    [Fact]
    public void A_factor_needs_a_clock_with_a_unit_of_time() => Assert.Contains(
        "how long one unit lasts", Assert.Throws<UsageException>(() => Paced(Ticks, "--real-time", "2")).Message);

    private Simulation Paced(Lazy<LoadedModel> model, params string[] arguments)
    {
        var command = new Command("run");
        var options = new WatchOptions(command) { Clock = _clock };
        var plan = new RunPlan(model.Value, new SimulationOptions(), new Dictionary<string, object>(), null);
        var run = plan.Create(plan.Options);
        options.Read(command.Parse(arguments), plan, new Terminal(TextWriter.Null, _errors), false, false)!.Created(run);
        return run;
    }

    private sealed class FakeClock : IWallClock
    {
        public const double Start = 1000;

        public double Seconds { get; set; } = Start;

        public double Oversleep { get; set; }

        public (double At, CancellationTokenSource? Source) Interrupt { get; set; } = (double.MaxValue, null);

        public void Sleep(double seconds, CancellationToken cancellation)
        {
            Seconds = Math.Min(Seconds + seconds + Oversleep, Interrupt.At);
            if (Seconds == Interrupt.At)
            {
                Interrupt.Source!.Cancel();
            }
        }
    }
}
