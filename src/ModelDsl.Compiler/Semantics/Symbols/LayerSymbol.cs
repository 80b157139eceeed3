using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

internal enum LayerKind
{
    Basic,
    Grid,
    Plane,
    Geo,
    Network,
    Raster,
    Features,
    Series,
}

internal sealed class LayerSymbol : Symbol
{
    public LayerSymbol(string name, SourceSpan span, LayerKind kind, LevelSymbol level)
        : base(name, span)
    {
        (Kind, Level) = (kind, level);
        Entity = new EntitySymbol(name, span, EntityKind.Layer) { Layer = this };
    }

    public LayerKind Kind { get; }

    public LevelSymbol Level { get; set; }

    /// <summary>Holds the layer's own fields, functions, actions and rules.</summary>
    public EntitySymbol Entity { get; }

    /// <summary>Every grid has cells, even without a <c>cell</c> block; a geo layer has them with <c>cell from</c>.</summary>
    public EntitySymbol? Cells { get; set; }

    /// <summary>The raster that the cells come from.</summary>
    public LayerSymbol? CellRaster { get; set; }

    /// <summary>A features layer's features, with its declared columns as fields.</summary>
    public EntitySymbol? Features { get; set; }

    public EntitySymbol? Nodes { get; set; }

    public EntitySymbol? Edges { get; set; }

    /// <summary>For a network that is built in code. One from a file has the option in its <see cref="Data"/>.</summary>
    public bool IsDirected { get; set; }

    // These four are fixed for a run. A grid's sizes are ints and a plane's are reals.
    public BoundExpression? Width { get; set; }

    public BoundExpression? Height { get; set; }

    public BoundExpression? Wraps { get; set; }

    public BoundExpression? Capacity { get; set; }

    /// <summary>The type of a coordinate or distance: metres on the map, otherwise what the layer's size is given in.</summary>
    public RealType Length { get; set; } = MarsType.Real;

    /// <summary>A raster's values, with the unit that the file holds them in.</summary>
    public RealType Value { get; set; } = MarsType.Real;

    /// <summary>The columns are a features layer's fields, a network's edge fields, or a series' values.</summary>
    public DataBinding? Data { get; set; }

    /// <summary>Whether an agent on this layer has a position.</summary>
    public bool HasSpace => Kind is LayerKind.Grid or LayerKind.Plane or LayerKind.Geo or LayerKind.Network;

    /// <summary>Whether it is a geo layer or is read from a file, so that its coordinates are the map's.</summary>
    public bool IsOnMap { get; set; }

    public bool SharesCoordinatesWith(LayerSymbol other) =>
        Length == other.Length && !IsApartFrom(other) && !other.IsApartFrom(this);

    private bool IsApartFrom(LayerSymbol other) => IsOnMap && other.Kind is LayerKind.Grid or LayerKind.Plane;
}

/// <summary>A file and how to read it. Option values are constants: long, bool or string.</summary>
/// <param name="Path">Text that is fixed for the run.</param>
internal sealed record DataBinding(
    SourceSpan Span,
    BoundExpression Path,
    IReadOnlyDictionary<string, object> Options,
    IReadOnlyList<ColumnBinding> Columns,
    string? XColumn = null,
    string? YColumn = null);

/// <summary>One field that is read from a file. Every field that can be read has one, named in the model or not.</summary>
/// <param name="Column">Null to match by the field's name.</param>
/// <param name="Unit">What the file holds, if not the field's own unit.</param>
/// <param name="Fallback">The value for an empty cell or a missing column, if the mapping gives one.</param>
internal sealed record ColumnBinding(FieldSymbol Field, string? Column, Unit? Unit, BoundExpression? Fallback);
