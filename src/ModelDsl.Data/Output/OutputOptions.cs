namespace ModelDsl;

/// <summary>The file format of a run's records.</summary>
public enum OutputFormat
{
    Csv,
    Parquet,
}

/// <summary>How a <see cref="RunOutput"/> writes.</summary>
public sealed record OutputOptions
{
    public OutputFormat Format { get; init; }

    /// <summary>Replaces an earlier run in the folder. Only the files that its manifest lists are removed.</summary>
    public bool Overwrite { get; init; }

    /// <summary>Whether the host will call <see cref="RunOutput.BeginLog"/>.</summary>
    internal bool HasLog { get; init; }
}
