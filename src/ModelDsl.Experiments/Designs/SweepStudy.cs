using MathNet.Numerics.Statistics;

namespace ModelDsl.Experiments;

/// <summary>
/// Replicates the points of a factorial or hypercube design in rounds. After each, a point that is not yet precise enough
/// asks for as many replications as its spread so far suggests, but at most for twice as many as it has.
/// </summary>
internal sealed class SweepStudy(ExperimentPlan plan, RunQueue queue) : Study(plan, queue)
{
    private readonly List<Point> _points = [];

    private readonly (int Baseline, int Other)[] _pairs =
    [
        .. from baseline in Enumerable.Range(0, plan.Scenarios.Count)
           from other in Enumerable.Range(baseline + 1, plan.Scenarios.Count - baseline - 1)
           select (baseline, other),
    ];

    protected override void Run()
    {
        _points.AddRange(Places().Select((values, index) =>
            new Point(index + 1, values, Moments(Plan.Scenarios.Count), Moments(_pairs.Length))));
        _points.ForEach(point => point.Wanted = Plan.LeastReplications);
        for (var open = _points; open.Count > 0; open = open.FindAll(point => point.Wanted > point.Done))
        {
            var runs =
                from point in open
                from replication in Enumerable.Range(point.Done, point.Wanted - point.Done)
                from scenario in Plan.Scenarios
                select Request(point.Number, point.Values, scenario, replication);
            var count = open.Sum(point => (long)point.Wanted - point.Done) * Plan.Scenarios.Count;
            var sameSeed = new List<double[]>();
            Queue.Planned += count;
            Queue.Run(runs, count, (run, outcome) => Add(_points[run.Point - 1], sameSeed, outcome));
            open.ForEach(point => point.Wanted = NextCount(point));
        }

        RunningStatistics[][] Moments(int count) => [.. Enumerable.Range(0, count).Select(_ => NewMoments(Plan.Measures.Count))];
    }

    protected override ExperimentResult Summarise()
    {
        var begun = _points.FindAll(point => point.Done > 0);
        return new()
        {
            Cells = [.. begun.SelectMany(point => point.Scenarios.Select((moments, index) => CellOf(point, index, moments)))],
            Contrasts =
            [
                .. begun.SelectMany(point => _pairs.Zip(point.Differences, (pair, moments) =>
                    new Contrast(CellOf(point, pair.Other, moments) with { IsPrecise = true }, Plan.Scenarios[pair.Baseline]))),
            ],
        };
    }

    private Cell CellOf(Point point, int scenario, RunningStatistics[] moments) => new(
        point.Number, point.Values, Plan.Scenarios[scenario], [.. moments.Select(EstimateOf)],
        Excesses(moments).All(excess => excess <= 1));

    private IEnumerable<object[]> Places() => Plan.Design == Design.Hypercube
        ? Sampling.LatinHypercube(Plan.Size, Plan.Factors.Count, NewRandom()).Select(Plan.At)
        : Plan.Factors.Aggregate<Factor, IEnumerable<object[]>>(
            [[]], (places, factor) => places.SelectMany(place => factor.Values!.Select(value => (object[])[.. place, value])));

    private void Add(Point point, List<double[]> sameSeed, RunOutcome outcome)
    {
        Gather(point.Scenarios[sameSeed.Count], outcome.Values);
        sameSeed.Add(outcome.Values);
        if (sameSeed.Count == Plan.Scenarios.Count)
        {
            foreach (var (pair, moments) in _pairs.Zip(point.Differences))
            {
                Gather(moments, sameSeed[pair.Other].Zip(sameSeed[pair.Baseline], (other, baseline) => other - baseline));
            }

            point.Done++;
            sameSeed.Clear();
        }
    }

    /// <summary>How many times wider than wanted each interval is. NaN for a measure that has had no value at all.</summary>
    private IEnumerable<double> Excesses(RunningStatistics[] moments) =>
        from pair in Plan.Measures.Zip(moments)
        where pair.First.Within is not null || Plan.Precision is not null
        let estimate = EstimateOf(pair.Second)
        let wanted = pair.First.Within ?? Plan.Precision!.Value * Math.Abs(estimate.Mean)
        select estimate.Count == 1 ? double.PositiveInfinity : estimate.Margin == 0 ? 0 : estimate.Margin / wanted;

    private int NextCount(Point point)
    {
        var worst = point.Scenarios.SelectMany(Excesses).Where(excess => excess > 1).DefaultIfEmpty().Max();
        var needed = Math.Clamp(Math.Ceiling(point.Done * worst * worst), point.Done + 1, 2.0 * point.Done);
        return worst == 0 ? point.Done : (int)Math.Min(needed, Plan.MostReplications);
    }

    private sealed record Point(int Number, object[] Values, RunningStatistics[][] Scenarios, RunningStatistics[][] Differences)
    {
        public int Done { get; set; }

        public int Wanted { get; set; }
    }
}
