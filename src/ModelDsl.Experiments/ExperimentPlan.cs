namespace ModelDsl.Experiments;

internal enum Design
{
    Factorial,
    Hypercube,
    Morris,
    Sobol,
    Calibration,
}

/// <param name="Within">The half-width of its interval at which to stop.</param>
internal sealed record Measure(string Name, string? Label = null, string? Unit = null, double? Within = null);

/// <summary>Observed values of a final statistic or, if they have times, of a record.</summary>
internal sealed record Target(string Name, string? Unit, double[] Observed, double[]? Times = null);

/// <summary>Which runs to make, and what to take from them. Every point has the seeds Seed, Seed + 1, and so on.</summary>
internal sealed record ExperimentPlan(string Name, IReadOnlyList<string> Scenarios, IReadOnlyList<Measure> Measures)
{
    public string? Label { get; init; }

    public Design Design { get; init; }

    /// <summary>The points of a hypercube, trajectories of Morris, samples of Sobol or most trials of a calibration.</summary>
    public int Size { get; init; }

    public int Levels { get; init; } = 4;

    public IReadOnlyList<Factor> Factors { get; init; } = [];

    public IReadOnlyList<string> Records { get; init; } = [];

    public IReadOnlyList<Target> Targets { get; init; } = [];

    public long Seed { get; init; } = 1;

    public int LeastReplications { get; init; } = 1;

    public int MostReplications { get; init; } = 1;

    /// <summary>The half-width of an interval at which to stop, as a fraction of the mean.</summary>
    public double? Precision { get; init; }

    public double Confidence { get; init; } = 0.95;

    public double? Warmup { get; init; }

    public bool WantsPrecision => Precision is not null || Measures.Any(measure => measure.Within is not null);

    public RunRecipe Recipe => new(
        [.. Factors.Select(factor => factor.Name)],
        [.. Measures.Select(measure => measure.Name)],
        Records,
        [.. Targets.Where(target => target.Times is not null)],
        Warmup);

    /// <summary>The factors' values at a place in the unit cube.</summary>
    public object[] At(IEnumerable<double> place) => [.. Factors.Zip(place, (factor, share) => factor.At(share))];
}

/// <summary>A parameter that takes the listed values or, without a list, all numbers of a range.</summary>
internal sealed record Factor(string Name, string? Unit, IReadOnlyList<object>? Values, double Low = 0, double High = 0)
{
    public bool IsWhole { get; init; }

    /// <summary>The value a share of the way through. Listed values and whole numbers get equal shares.</summary>
    public object At(double share) =>
        Values is not null ? Values[(int)Slot(share, Values.Count)]
        : IsWhole ? (long)(Low + Slot(share, High - Low + 1))
        : (object)Math.Clamp(Low + (share * (High - Low)), Low, High);

    /// <summary>How far through the value that <see cref="At"/> gives really is.</summary>
    public double Snap(double share) =>
        Values is not null ? Slot(share, Values.Count) / (Values.Count - 1)
        : IsWhole ? Slot(share, High - Low + 1) / (High - Low)
        : share;

    private static double Slot(double share, double count) => Math.Clamp(Math.Floor(share * count), 0, count - 1);
}
