using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using MathNet.Numerics.Statistics;

namespace ModelDsl.Experiments;

/// <summary>
/// Looks for the parameters whose mean outputs are nearest to the observed ones: first all over the ranges, then by Nelder
/// and Mead's simplex from the best place, begun anew until that no longer helps.
/// </summary>
internal sealed class CalibrationStudy(ExperimentPlan plan, RunQueue queue) : Study(plan, queue)
{
    private const int ScoutsPerFactor = 10;
    private const double Hopeless = 1e100;
    private const double Perfect = 1e-12;
    private const double CloseEnough = 1e-6;
    private const double LeastGain = 1e-3;

    private static readonly double[] SimplexSizes = [0.2, 0.1, 0.35];

    private readonly Dictionary<string, double> _losses = [];
    private double[] _bestPlace = [];
    private double _bestLoss = Hopeless;
    private Fit? _fit;
    private int _trials;
    private bool _hasSettled;

    protected override void Run()
    {
        Queue.Planned = (long)Plan.Size * Plan.LeastReplications;
        var factors = Plan.Factors.Count;
        Try(Sampling.LatinHypercube(Math.Min(ScoutsPerFactor * factors, Plan.Size / 3), factors, NewRandom()));
        for (var (round, fruitless) = (0, 0); _fit is not null && _trials < Plan.Size && !_hasSettled; round++)
        {
            var before = _bestLoss;
            Descend(SimplexSizes[round % SimplexSizes.Length]);
            fruitless = _bestLoss < before * (1 - LeastGain) ? 0 : fruitless + 1;
            _hasSettled = _bestLoss < Perfect || fruitless >= (_trials < Plan.Size ? 2 : 1);
        }
    }

    protected override ExperimentResult Summarise() => _fit is null ? new() : new()
    {
        Cells = [_fit.Best],
        Fit = _fit with { Trials = _trials, HasSettled = _hasSettled || _bestLoss < CloseEnough },
    };

    private void Descend(double size)
    {
        var start = Vector<double>.Build.DenseOfArray([.. _bestPlace]);
        try
        {
            NelderMeadSimplex.Minimum(
                ObjectiveFunction.Value(LossAt), start, start.Map(share => share < 0.5 ? size : -size), LeastGain, 4 * Plan.Size);
        }
        catch (MaximumIterationsException)
        {
            // The best place so far has been noted, and is all that is wanted of the search.
        }
    }

    private double LossAt(Vector<double> wanted)
    {
        var inside = wanted.Map(share => Math.Clamp(share, 0, 1));
        var key = KeyOf(Plan.At(inside));
        if (!_losses.ContainsKey(key))
        {
            Try(_trials < Plan.Size && _bestLoss >= Perfect
                ? [inside.ToArray()]
                : throw new MaximumIterationsException("No further trial is allowed or needed."));
        }

        // Growing beyond the ranges leads the simplex back into them.
        return _losses[key] * (1 + (wanted - inside).L1Norm());
    }

    private static string KeyOf(object[] values) =>
        string.Join(' ', values.Select(value => FormattableString.Invariant($"{value}")));

    private void Try(double[][] places)
    {
        var next = 0;
        Evaluate(places.Select(Plan.At), places.Length, (point, values, moments) =>
        {
            var (place, simulated) = (places[next++], ByTarget(moments));
            var loss = Plan.Targets.Zip(simulated, ScaledError).Average();
            _losses[KeyOf(values)] = loss < Hopeless ? loss : Hopeless;
            _trials++;
            if (loss < _bestLoss)
            {
                (_bestPlace, _bestLoss) = (place, loss);
                var best = new Cell(point, values, Plan.Scenarios[0], [.. moments.Take(Plan.Measures.Count).Select(EstimateOf)]);
                _fit = new(best, Math.Sqrt(loss), simulated.ConvertAll(target => Array.ConvertAll(target, EstimateOf)));
            }
        });
    }

    private List<RunningStatistics[]> ByTarget(RunningStatistics[] outputs)
    {
        var (measures, next) = (Plan.Measures.Select(measure => measure.Name).ToList(), Plan.Measures.Count);
        return
        [
            .. Plan.Targets.Select(target => target.Times is null
                ? Array.ConvertAll(target.Observed, _ => outputs[measures.IndexOf(target.Name)])
                : outputs[next..(next += target.Observed.Length)]),
        ];
    }

    // Scaling gives each target the same weight, whatever its unit and number of rows.
    private static double ScaledError(Target target, RunningStatistics[] simulated)
    {
        var size = target.Observed.Average(value => value * value);
        var error = target.Observed.Zip(simulated, (seen, moments) => Math.Pow(moments.Mean - seen, 2)).Average();
        return size > 0 ? error / size : error;
    }
}
