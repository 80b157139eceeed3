using System.Runtime.CompilerServices;

namespace ModelDsl.Data.Geography;

/// <summary>
/// An exact point-in-polygon test; the outline counts as inside. Most cells lie wholly in or out and answer at once.
/// In those that the outline crosses, a ray is cast against the edges of the cell's row.
/// </summary>
internal sealed class PolygonGrid
{
    private readonly CellGrid grid;
    private readonly Cell[] cells;
    private readonly Segment[] edges;
    private readonly int[][] rowEdges;

    /// <param name="edges">The rings of polygons that do not overlap.</param>
    public PolygonGrid(Segment[] edges, int side)
    {
        this.edges = edges;
        grid = new(edges.Aggregate(Box.Empty, (box, edge) => box.With(edge.Bounds)), side);
        cells = new Cell[side * side];
        var rows = Enumerable.Range(0, side).Select(_ => new List<int>()).ToArray();
        for (var i = 0; i < edges.Length; i++)
        {
            var box = edges[i].Bounds;
            for (var row = grid.Row(box.MinY); row <= grid.Row(box.MaxY); row++)
            {
                rows[row].Add(i);
                MarkCrossed(edges[i], row);
            }
        }

        rowEdges = [.. rows.Select(row => row.ToArray())];
        for (var i = 0; i < cells.Length; i++)
        {
            var (row, column) = Math.DivRem(i, side);
            if (cells[i] != Cell.Crossed)
            {
                cells[i] = column > 0 && cells[i - 1] != Cell.Crossed ? cells[i - 1]
                    : CastRay(grid.Centre(column, row), row) ? Cell.Inside : Cell.Outside;
            }
        }
    }

    private enum Cell : byte
    {
        Outside,
        Inside,
        Crossed,
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(Vec p)
    {
        if (!grid.Bounds.Contains(p))
        {
            return false;
        }

        var row = grid.Row(p.Y);
        var cell = cells[row * grid.Side + grid.Column(p.X)];
        return cell == Cell.Crossed ? CastRay(p, row) : cell == Cell.Inside;
    }

    private void MarkCrossed(Segment edge, int row)
    {
        // The margins of a hundredth of a cell absorb rounding.
        var (box, middle, reach) = (edge.Bounds, grid.Centre(0, row).Y, grid.CellSize.Y * 0.51);
        var (first, last) = box.Height == 0 ? (box.MinX, box.MaxX) : (XAt(middle - reach), XAt(middle + reach));
        var from = grid.Column(Math.Min(first, last) - grid.CellSize.X / 100);
        var to = grid.Column(Math.Max(first, last) + grid.CellSize.X / 100);
        cells.AsSpan(row * grid.Side + from, to - from + 1).Fill(Cell.Crossed);

        double XAt(double y) => edge.A.X + (edge.B.X - edge.A.X) * Math.Clamp((y - edge.A.Y) / (edge.B.Y - edge.A.Y), 0, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool CastRay(Vec p, int row)
    {
        var inside = false;
        foreach (var index in rowEdges[row])
        {
            ref readonly var edge = ref edges[index];
            var (a, b) = edge;
            if ((a.Y < p.Y && b.Y < p.Y) || (a.Y > p.Y && b.Y > p.Y) || (a.X < p.X && b.X < p.X))
            {
                continue;
            }

            var side = edge.Side(p);
            if (side == 0 && (a.X <= p.X || b.X <= p.X))
            {
                return true;
            }

            inside ^= a.Y > p.Y != b.Y > p.Y && side > 0 == b.Y > a.Y;
        }

        return inside;
    }
}
