using ModelDsl.Cli.Reports;
using ModelDsl.Experiments;

namespace ModelDsl.Cli.Terminals;

/// <summary>Knows how far a number of runs have come. It only looks at their clocks, so it does not slow them.</summary>
internal sealed class RunProgress(int total) : IRunListener
{
    private readonly List<Simulation> _running = [];
    private int _ended;

    /// <summary>What is going on before the first clock moves.</summary>
    public string Preparation { get; init; } = "Setting up";

    public void Created(Simulation simulation)
    {
        lock (_running)
        {
            _running.Add(simulation);
        }
    }

    public void Ended(Simulation simulation, RunResult result)
    {
        lock (_running)
        {
            _running.Remove(simulation);
            _ended += result.Fault is Spreading.PeerLostException ? 0 : 1;
        }
    }

    /// <returns>A few words, and the fraction that is done if it is known.</returns>
    public (string Text, double? Done) Read()
    {
        lock (_running)
        {
            var done = (_ended + _running.Sum(simulation => Fraction(simulation) ?? 0)) / total;
            return _running switch
            {
                _ when done == 0 && _running.TrueForAll(simulation => simulation.Time == 0) => (Preparation, null),
                [var only] when total == 1 =>
                    ($"Time {Display.WithUnit(only.Time, only.Info.TimeUnit)}", Fraction(only)),
                _ => (FormattableString.Invariant($"{_ended} of {total} runs"), done),
            };
        }
    }

    private static double? Fraction(Simulation simulation) =>
        simulation.Engine.Until is > 0 and var until ? (double)simulation.Engine.Clock.Granules / until : null;
}
