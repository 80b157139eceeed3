namespace ModelDsl.CompilerServices;

/// <summary>
/// Sums over square cells, row by row from the bottom. The corner is in the layer's own coordinates, which are
/// the projection's metres when there is one.
/// </summary>
public sealed record Heatmap(Vec LowerLeft, double CellSize, int Columns, int Rows, double[] Values, IMapProjection? Projection);
