namespace ModelDsl.Experiments;

/// <summary>How one replication went. The two timings are wall times of this replication alone.</summary>
internal sealed record RunResult(long Seed)
{
    /// <summary>The time that it reached, in the model's unit.</summary>
    public double EndTime { get; init; }

    public IReadOnlyList<Statistic> Statistics { get; init; } = [];

    public string? StateHash { get; init; }

    public double SetupSeconds { get; init; }

    public double RunSeconds { get; init; }

    /// <summary>Whether it got through its setup.</summary>
    public bool HasStarted { get; init; }

    public bool WasInterrupted { get; init; }

    /// <summary>What stopped it, if it failed.</summary>
    public Exception? Fault { get; init; }

    public bool IsComplete => Fault is null && !WasInterrupted;

    /// <summary>A statistic as a finite number, with true as 1 and false as 0; otherwise null.</summary>
    public double? NumberOf(string statistic) =>
        LocalRunner.NumberOf(Statistics.FirstOrDefault(read => read.Name == statistic)?.Value) is not double.NaN and var number
            ? number
            : null;
}
