using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

internal enum ExperimentDesign
{
    Factorial,
    Hypercube,
    Morris,
    Sobol,
    Calibration,
}

/// <summary>
/// An experiment with all its values worked out. They are as a host gives them: numbers in the declared unit of their
/// parameter or statistic, times in the model's unit, and enum values by name.
/// </summary>
internal sealed class ExperimentSymbol(string name, SourceSpan span) : Symbol(name, span)
{
    public const int MostRuns = 1_000_000;

    public string? Label { get; set; }

    /// <summary>Several if they are compared.</summary>
    public List<ScenarioSymbol> Scenarios { get; } = [];

    public Dictionary<ParameterSymbol, object> Settings { get; } = [];

    public List<ExperimentFactor> Factors { get; } = [];

    public ExperimentDesign Design { get; set; }

    /// <summary>The points of a hypercube, trajectories of Morris, samples of Sobol or trials of a calibration.</summary>
    public long Size { get; set; }

    /// <summary>The values of each factor in a Morris design.</summary>
    public int Levels { get; set; } = 4;

    public List<ExperimentMeasure> Measures { get; } = [];

    public List<RecordSymbol> Records { get; } = [];

    public long LeastReplications { get; set; }

    public long MostReplications { get; set; }

    /// <summary>The half-width of an interval at which to stop, as a fraction of the mean.</summary>
    public double? Precision { get; set; }

    public double Confidence { get; set; } = 0.95;

    public double? Warmup { get; set; }

    public double? Until { get; set; }

    public ExperimentObservations? Observations { get; set; }
}

/// <summary>Either a list of values, or all numbers from <paramref name="Low"/> to <paramref name="High"/>.</summary>
internal sealed record ExperimentFactor(
    ParameterSymbol Parameter, IReadOnlyList<object>? Values, double Low = 0, double High = 0);

/// <param name="Within">The half-width of its interval at which to stop.</param>
internal sealed record ExperimentMeasure(StatisticSymbol Statistic, double? Within);

/// <param name="Time">The column of times if the targets are records; null if they are final statistics.</param>
internal sealed record ExperimentObservations(DataBinding File, IReadOnlyList<ObservedColumn> Targets, ObservedColumn? Time);

/// <param name="Column">Null if the column is named like the statistic or record.</param>
/// <param name="Written">The unit of the file's numbers.</param>
internal sealed record ObservedColumn(string Name, string? Column, Unit Written, Unit Declared, bool IsRequired);
