using ModelDsl.CompilerServices;
using ModelDsl.Data.Features;
using ModelDsl.Data.Files;
using ModelDsl.Data.Geography;
using ModelDsl.Data.Tables;
using NetTopologySuite.Geometries;

namespace ModelDsl.Data.Session;

internal sealed class TableInput : RowInput
{
    private readonly Table table;
    private readonly (string? X, string? Y) axes;
    private Vec[]? degrees;

    public TableInput(Table table, InputReport report, string? x, string? y)
        : base(report)
    {
        (this.table, axes) = (table, (x, y));
        report.Describe($"{InputReport.Counted(table.RowCount, "row")}");
        NoteReading(table, report);
    }

    public override IReadOnlyList<string> UnusedColumns => table.UnusedColumns;

    public override long[] Numbers => [.. Enumerable.Range(0, table.RowCount).Select(table.LineOf)];

    public static void NoteReading(Table table, InputReport report)
    {
        report.Read(new[] { table.File, table.File.Sibling(".prj") }.OfType<DataFile>());
        if (table.HeaderLine > 1)
        {
            report.Note($"Its header is in line {table.HeaderLine}; what stands above is passed over.");
        }

        if (table.IsEncodingGuessed)
        {
            report.Warn($"{VectorFile.GuessedEncoding}");
        }
    }

    public override DataColumn Column(ColumnRequest request) => table.Column(request);

    public override DataException Fault(int row, string cause) => table.Fault(row, cause);

    public override Vec[] RawPositions() => table.Coordinates(axes.X, axes.Y);

    public override IReadOnlyList<Vec> Degrees() => degrees ??= table.Degrees(axes.X, axes.Y, doubt => Report.Warn($"{doubt}"));

    public override Vec[] PositionsInMetres(IMapProjection projection) => [.. Degrees().Select(projection.ToMetres)];

    public override Geometry?[] ShapesInMetres(IMapProjection projection) => Array.ConvertAll(
        PositionsInMetres(projection), p =>
            ShapeProjector.IsWithinHorizon(p) ? Shapes.Factory.CreatePoint(Shapes.ToCoordinate(p)) : null);
}
