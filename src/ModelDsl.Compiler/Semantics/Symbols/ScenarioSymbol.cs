using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

/// <summary>A scenario with everything that it inherits copied in.</summary>
internal sealed class ScenarioSymbol(string name, SourceSpan span) : Symbol(name, span)
{
    public string? Label { get; set; }

    public DateTime? Start { get; set; }

    /// <summary>A time that is fixed for the run. Without one, a run ends when nothing more can happen.</summary>
    public BoundExpression? Until { get; set; }

    /// <summary>The values obey the same limits as a parameter's default.</summary>
    public Dictionary<ParameterSymbol, BoundExpression> Settings { get; } = [];

    /// <summary>Scenarios that inherit an <c>init</c> share the one block.</summary>
    public BoundBlock? Init { get; set; }

    /// <summary>Complete replacements, with the layer's own mapping merged in.</summary>
    public Dictionary<LayerSymbol, DataBinding> LayerData { get; } = [];

    /// <summary>Complete replacements, with the statement's own mapping merged in.</summary>
    public List<(BoundLoad Load, DataBinding Data)> LoadData { get; } = [];

    public DataBinding? AreaFile { get; set; }

    /// <summary>West, south, east and north, in degrees.</summary>
    public IReadOnlyList<double>? AreaBox { get; set; }
}
