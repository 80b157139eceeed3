namespace ModelDsl.CompilerServices;

public sealed partial class RowTable
{
    /// <summary>The grid whose cells these rows are, so that a log can name them by their place.</summary>
    public GridSpace? Grid { get; init; }
}
