namespace ModelDsl.Experiments;

/// <summary>What all runs of an experiment have in common.</summary>
/// <param name="Series">The records to read at given times.</param>
internal sealed record RunRecipe(
    IReadOnlyList<string> Factors, IReadOnlyList<string> Measures, IReadOnlyList<string> Records, IReadOnlyList<Target> Series,
    double? Warmup)
{
    public int Outputs => Measures.Count + Series.Sum(series => series.Observed.Length);
}

/// <summary>One run. Runs, points and replications count from 1.</summary>
/// <param name="Values">One for each factor.</param>
internal sealed record RunRequest(int Point, object[] Values, string Scenario, int Replication, long Seed)
{
    public long Number { get; init; }

    public int Threads { get; init; } = 1;

    /// <summary>The file for its records, if they are wanted.</summary>
    public string? SpoolPath { get; init; }
}

/// <param name="Values">The measures, then the series at their times; NaN where there is none. Empty if the run failed.</param>
internal sealed record RunOutcome(double[] Values, string? Error = null);

/// <summary>Makes one run at a time, here or in another process.</summary>
internal interface IRunner
{
    /// <summary>A fault of the run is part of its outcome. What is thrown ends the experiment.</summary>
    RunOutcome Run(RunRequest run, CancellationToken cancellation);
}

/// <summary>Keeps runs so that an experiment can go on later.</summary>
internal interface IRunStore
{
    /// <summary>The outcome from an earlier attempt, if there is one. Asked once for each run, in order.</summary>
    RunOutcome? Recall(long run);

    string? SpoolPath(long run);

    /// <summary>Called as soon as a run has ended, from any thread.</summary>
    void Keep(long run, RunOutcome outcome);

    /// <summary>Called for every run, new or recalled, in order.</summary>
    void Append(RunRequest run, RunOutcome outcome);
}
