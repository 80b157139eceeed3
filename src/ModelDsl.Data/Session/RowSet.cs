namespace ModelDsl.CompilerServices;

/// <summary>The rows that a <c>load</c> creates agents or objects from.</summary>
public sealed class RowSet
{
    private readonly Func<int, string, DataException> locate;

    internal RowSet(
        IReadOnlyList<DataColumn> columns, Vec[] positions, long[] numbers, Func<int, string, DataException> locate) =>
        (Columns, Positions, Numbers, this.locate) = (columns, positions, numbers, locate);

    public int Count => Numbers.Length;

    /// <summary>One for each request, in their order.</summary>
    public IReadOnlyList<DataColumn> Columns { get; }

    /// <summary>Empty if no positions were asked for.</summary>
    public Vec[] Positions { get; }

    /// <summary>Each row's line in a table, or its feature's number from 1.</summary>
    public long[] Numbers { get; }

    /// <summary>An error that names the file and the row's place in it.</summary>
    public DataException Fault(int row, string cause) => locate(row, cause);

    /// <summary>A row's cell on a grid; an error at the row if it is outside or full.</summary>
    public int CellOn(GridSpace grid, int row)
    {
        // Wrapping would fold a file in other coordinates into the layer without a word.
        var point = Positions[row];
        var isInside = point is { X: >= -0.5, Y: >= -0.5 } && point.X < grid.Width && point.Y < grid.Height;
        var cell = isInside ? grid.At(point, site: 0) : -1;
        return cell < 0
            ? throw Fault(row, $"The position {point} is outside {grid.Name}, which is {grid.Width} by {grid.Height}.")
            : grid.HasRoom(cell) ? cell
            : throw Fault(row, $"The cell {grid.PositionOf(cell)} of {grid.Name} is full.");
    }

    /// <summary>A row's position on a plane; an error at the row if it is outside.</summary>
    /// <param name="scale">Brings the file's numbers, which are in the plane's unit, to SI.</param>
    public Vec PointOn(PlaneSpace plane, int row, double scale)
    {
        var point = Positions[row] * scale;
        var isInside = point is { X: >= 0, Y: >= 0 } && point.X <= plane.Width && point.Y <= plane.Height;
        return isInside && plane.TryPlace(ref point, site: 0) ? point : throw Fault(
            row,
            $"The position {Positions[row]} is outside {plane.Name}, which is "
                + $"{Texts.Of(plane.Width / scale)} by {Texts.Of(plane.Height / scale)}.");
    }

    /// <summary>What <see cref="Numbers"/> counts.</summary>
    internal string Unit { get; init; } = "line";

    internal string PlaceOf(int row) => FormattableString.Invariant($"{Unit} {Numbers[row]}");

    internal RowSet Keep(int[] rows)
    {
        return rows.Length == Count
            ? this
            : new([.. Columns.Select(Column)], Pick(Positions), Pick(Numbers), (row, cause) => locate(rows[row], cause))
            {
                Unit = Unit,
            };

        T[] Pick<T>(T[] values) => values.Length == 0 ? values : Array.ConvertAll(rows, row => values[row]);

        DataColumn Column(DataColumn all) => new(all.Name, Pick(all.Empty))
        {
            Wholes = Pick(all.Wholes),
            Reals = Pick(all.Reals),
            Flags = Pick(all.Flags),
            Texts = Pick(all.Texts),
            Dates = Pick(all.Dates),
            Enums = Pick(all.Enums),
        };
    }
}
