namespace ModelDsl.Experiments;

/// <summary>One scenario at one point, with an estimate for each measure.</summary>
/// <param name="IsPrecise">False if a wanted precision was not reached.</param>
internal sealed record Cell(
    int Point, object[] Values, string Scenario, IReadOnlyList<Estimate> Estimates, bool IsPrecise = true);

/// <summary>A scenario less its baseline, seed by seed.</summary>
internal sealed record Contrast(Cell Cell, string Baseline);

/// <summary>The shares of a measure's variance that a factor causes alone, and with all its interactions.</summary>
internal sealed record SobolIndex(Measure Measure, Factor Factor, Estimate First, Estimate Total);

/// <summary>The elementary effects of a factor, as changes of the measure over the factor's whole range.</summary>
internal sealed record MorrisEffect(Measure Measure, Factor Factor, Estimate Signed, Estimate Absolute);

/// <param name="Misfit">The root of the mean squared error, with each target scaled by the size of its observations.</param>
/// <param name="Simulated">For each target, an estimate for each of its observations.</param>
internal sealed record Fit(Cell Best, double Misfit, IReadOnlyList<IReadOnlyList<Estimate>> Simulated)
{
    public int Trials { get; init; }

    /// <summary>False if the search was still improving when it ended.</summary>
    public bool HasSettled { get; init; }
}

internal sealed record FailedRun(RunRequest Run, string Error);

/// <summary>What the runs so far have shown. Which parts are filled depends on the design.</summary>
internal sealed record ExperimentResult
{
    public IReadOnlyList<Cell> Cells { get; init; } = [];

    public IReadOnlyList<Contrast> Contrasts { get; init; } = [];

    public IReadOnlyList<SobolIndex> Indices { get; init; } = [];

    public IReadOnlyList<MorrisEffect> Effects { get; init; } = [];

    public Fit? Fit { get; init; }

    public long Runs { get; init; }

    public long Failed { get; init; }

    /// <summary>The first of the failed runs.</summary>
    public IReadOnlyList<FailedRun> Failures { get; init; } = [];

    public bool WasInterrupted { get; init; }
}
