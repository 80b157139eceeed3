using ModelDsl.Benchmarks.Measuring;

namespace ModelDsl.Benchmarks;

/// <summary>Checks that what is timed follows the rules, against results from other programs and from theory.</summary>
internal sealed class Verification
{
    private const int Seeds = 300;
    private const int ReferenceSeeds = 2000;
    private const int LargeSeeds = 20;
    private const double StandardErrors = 4;

    private int _failures;

    public bool Run()
    {
        Report.Table("Model", "Statistic", "Expected", "Found", "Verdict");

        // Means and standard deviations of scenario Small, from the same rules on MASON 22.
        Check(Row.Named("schelling"), new("happy", 998.3, 1.4), new("alike", 5.218, 0.088), new("moves", 1659, 104));
        Check(Row.Named("wolf-sheep"), new("sheep", 86.2, 16.3), new("wolves", 21.4, 9.1), new("grass", 242.5, 38.5));
        Check(Row.Named("flocking-in-turn"), new("polarisation", 0.209, 0.106), new("neighbours", 4.11, 0.49));

        // These come from a separate program in C#.
        var simultaneous = Row.Named("flocking-huge") with { Name = "flocking", Scenario = "Large" };
        Check(simultaneous, new("polarisation", 0.208, 0.104), new("neighbours", 3.75, 0.42));

        CheckQueues();
        CheckServiceDesk();
        Console.WriteLine(_failures == 0 ? "\nAll results are as expected." : $"\n{_failures} results are wrong.");
        return _failures == 0;
    }

    private static T[] Replicate<T>(int seeds, Func<long, T> run) => [.. Enumerable.Range(1, seeds).Select(seed => run(seed))];

    private static double Variance(double[] values)
    {
        var mean = values.Average();
        return values.Sum(value => Math.Pow(value - mean, 2)) / (values.Length - 1);
    }

    private void Check(Row large, params Reference[] references)
    {
        var (model, small) = (large.Compile(), large with { Scenario = "Small" });
        var (runs, baselines) = (Replicate(Seeds, seed => small.Run(model, seed)), Replicate(Seeds, small.RunBaseline));
        foreach (var (name, mean, deviation) in references)
        {
            var tolerance = StandardErrors * deviation * Math.Sqrt(1.0 / Seeds + 1.0 / ReferenceSeeds);
            Expect($"{small.Name} Small", name, mean, tolerance, runs.Average(run => run.Read(name)));
            Expect($"{small.Name} Small, baseline", name, mean, tolerance, baselines.Average(run => run.Read(name)));
        }

        // The timed scenario has no reference, so there the model and its baseline are held to each other.
        (runs, baselines) = (Replicate(LargeSeeds, seed => large.Run(model, seed)), Replicate(LargeSeeds, large.RunBaseline));
        foreach (var (name, _, _) in references)
        {
            var found = Array.ConvertAll(runs, run => run.Read(name));
            var expected = Array.ConvertAll(baselines, run => run.Read(name));
            var tolerance = StandardErrors * Math.Sqrt((Variance(found) + Variance(expected)) / LargeSeeds);
            Expect($"{large.Name} Large, against baseline", name, expected.Average(), tolerance, found.Average());
        }
    }

    private void CheckQueues()
    {
        // The mean stay of a million customers at a load of 0.8 has a standard deviation of about 0.045.
        const double Tolerance = StandardErrors * 0.045;
        var (one, thousand) = (Row.Named("queues-one"), Row.Named("queues-thousand"));
        var model = one.Compile();
        Expect(one.Name, "meanStay", 5, Tolerance, one.Run(model, seed: 1).Read("meanStay"));
        Expect($"{one.Name}, baseline", "meanStay", 5, Tolerance, one.RunBaseline(seed: 1).Read("meanStay"));

        // Short runs that start empty stay below the long-run mean.
        var (found, expected) = (thousand.Run(model, seed: 1).Read("meanStay"), thousand.RunBaseline(seed: 1).Read("meanStay"));
        Expect($"{thousand.Name}, against baseline", "meanStay", expected, Tolerance * Math.Sqrt(2), found);
    }

    private void CheckServiceDesk()
    {
        var desk = Samples.Compile("service-desk").Create(new SimulationOptions { Until = 3_500_000 });
        desk.Run();
        Expect("service-desk", "utilization", 82.857, 0.2, desk.Read("utilization"));
        Expect("service-desk", "meanQueueLength", 1.3794, 0.015, desk.Read("meanQueueLength"));
    }

    private void Expect(string model, string statistic, double expected, double tolerance, double found)
    {
        var isRight = Math.Abs(found - expected) <= tolerance;
        _failures += isRight ? 0 : 1;
        Report.Line(model, statistic, $"{expected:G5} ± {tolerance:0.####}", $"{found:G5}", isRight ? "ok" : "WRONG");
    }

    private sealed record Reference(string Statistic, double Mean, double Deviation);
}
