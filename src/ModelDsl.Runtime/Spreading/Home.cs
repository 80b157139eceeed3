using System.Runtime.CompilerServices;
using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

/// <summary>Where the rows of a table are: agents on a plane, a grid or a network, or a grid's own cells.</summary>
internal sealed class Home
{
    /// <summary>The equal parts in which load is counted, and agents are asked for.</summary>
    public const int Bins = 4096;

    private readonly PlanePlacement? _points;
    private readonly GridSpace? _grid;
    private readonly GridPlacement? _cells;
    private readonly NetworkPlacement? _places;
    private readonly bool _cutsX;

    public Home(PlanePlacement points)
    {
        var plane = points.Space;
        (_points, Space, _cutsX, Wraps) = (points, plane, plane.Width > plane.Height, plane.Wraps);
        (Start, Length) = _cutsX ? (plane.Min.X, plane.Width) : (plane.Min.Y, plane.Height);
    }

    /// <param name="cells">Null if each row is itself a cell.</param>
    public Home(GridSpace grid, GridPlacement? cells)
    {
        (_grid, _cells, Space, _cutsX, Wraps) = (grid, cells, grid, grid.Width > grid.Height, grid.Wraps);
        Length = Math.Max(grid.Width, grid.Height);
    }

    /// <summary>An agent counts as being at the node that it has passed last.</summary>
    public Home(NetworkPlacement places)
    {
        var graph = places.Space.Graph;
        var nodes = Enumerable.Range(0, graph.NodeCount).Select(graph.Position).DefaultIfEmpty().ToList();
        var (width, height) =
            (nodes.Max(node => node.X) - nodes.Min(node => node.X), nodes.Max(node => node.Y) - nodes.Min(node => node.Y));
        (_places, Space, _cutsX) = (places, places.Space, width > height);
        (Start, Length) = (nodes.Min(Along), Math.Max(1, Math.Max(width, height)));
    }

    public object Space { get; }

    /// <summary>The longer side, across which the space is cut.</summary>
    public double Start { get; }

    public double Length { get; }

    public bool Wraps { get; }

    [MethodImpl(Tuning.Inline)]
    public int BinOf(double along) => (int)Math.Clamp((along - Start) / Length * Bins, 0, Bins - 1);

    /// <summary>A search's radius, with what rounding can add. On a grid, its centre is rounded to a cell.</summary>
    public double Padded(double radius) => radius + (_grid is not null ? 1 : (radius + Length) * 1e-9);

    public double Along(Vec point) => _cutsX ? point.X : point.Y;

    [MethodImpl(Tuning.Inline)]
    public double Along(int row)
    {
        if (_points is { } points)
        {
            return _cutsX ? points.Values[row].X : points.Values[row].Y;
        }

        if (_places is { } places)
        {
            // A checkpoint has its agents before the nodes that the run has added.
            var (graph, node) = (places.Space.Graph, places.Values[row].Node);
            return node < graph.NodeCount ? Along(graph.Position(node)) : Start;
        }

        var cell = _cells is null ? row : _cells.Values[row];
        return _cutsX ? _grid!.X(cell) : _grid!.Y(cell);
    }
}
