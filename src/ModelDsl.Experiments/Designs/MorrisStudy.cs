using MathNet.Numerics.Statistics;

namespace ModelDsl.Experiments;

/// <summary>Morris's elementary effects: each trajectory starts on a grid and moves every factor once, in random order.</summary>
internal sealed class MorrisStudy(ExperimentPlan plan, RunQueue queue) : Study(plan, queue)
{
    private readonly RunningStatistics[][] _signed = [.. plan.Factors.Select(_ => NewMoments(plan.Measures.Count))];
    private readonly RunningStatistics[][] _absolute = [.. plan.Factors.Select(_ => NewMoments(plan.Measures.Count))];

    protected override void Run()
    {
        var count = Plan.Size * (Plan.Factors.Count + 1);
        Queue.Planned = (long)count * Plan.LeastReplications;

        // The outcomes lag behind the requests, so they follow a second pass over the same steps.
        using var steps = Steps().GetEnumerator();
        double[] before = [];
        Evaluate(Steps().Select(step => step.Values), count, (_, _, moments) =>
        {
            steps.MoveNext();
            var (_, factor, distance) = steps.Current;
            var after = Array.ConvertAll(moments, moment => moment.Mean);
            if (factor >= 0)
            {
                var effects = after.Zip(before, (to, from) => (to - from) / distance).ToList();
                Gather(_signed[factor], effects);
                Gather(_absolute[factor], effects.Select(Math.Abs));
            }

            before = after;
        });
    }

    protected override ExperimentResult Summarise() => new()
    {
        Effects =
        [
            .. from measure in Plan.Measures.Index()
               from factor in Plan.Factors.Index()
               select new MorrisEffect(
                   measure.Item,
                   factor.Item,
                   EstimateOf(_signed[factor.Index][measure.Index]),
                   EstimateOf(_absolute[factor.Index][measure.Index])),
        ],
    };

    /// <returns>Each point with the factor that moved to reach it, or -1, and by what share of its range.</returns>
    private IEnumerable<(object[] Values, int Factor, double Distance)> Steps()
    {
        var random = NewRandom();
        var (levels, top) = (new int[Plan.Factors.Count], Plan.Levels - 1.0);
        for (var trajectory = 0; trajectory < Plan.Size; trajectory++)
        {
            for (var factor = 0; factor < levels.Length; factor++)
            {
                levels[factor] = random.Below(Plan.Levels);
            }

            yield return (Here(), -1, 0);
            foreach (var factor in Sampling.Permutation(levels.Length, ref random))
            {
                var from = Plan.Factors[factor].Snap(levels[factor] / top);
                levels[factor] = (levels[factor] + (Plan.Levels / 2)) % Plan.Levels;
                yield return (Here(), factor, Plan.Factors[factor].Snap(levels[factor] / top) - from);
            }
        }

        object[] Here() => Plan.At(levels.Select(level => level / top));
    }
}
