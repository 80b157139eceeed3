using System.Text.Json.Nodes;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Features;
using ModelDsl.Data.Files;
using ModelDsl.Data.Geography;
using ModelDsl.Data.Rasters;
using ModelDsl.Data.Tables;

namespace ModelDsl.Data.Inspection;

/// <summary>Reads a file with the readers that a run uses, and reports what they found.</summary>
internal static class FileInspector
{
    public static FileReport Inspect(string path, DataSource? options = null)
    {
        var source = options is null ? new DataSource(path) : options with { Path = path };
        var file = DataFile.Find(path);
        if (file.IsContainer)
        {
            var kinds = file.Entries().Select(entry => entry.Extension).ToHashSet();
            string[] vectors = kinds.Contains(".shp") ? [".shp"] : [.. VectorFile.Extensions];
            if (source.Entry is null && kinds.Overlaps(Grid.Extensions))
            {
                return Raster(source);
            }

            file = file.Pick(source.Entry, "data file", kinds.Overlaps(vectors) ? vectors : Table.Extensions);
        }

        if (VectorFile.Recognises(file))
        {
            return Vector(VectorFile.Read(file, source));
        }

        if (Grid.IsGrid(file))
        {
            return Raster(source);
        }

        var table = TableReader.Read(file, source);
        return RasterCatalog.IsIndex(table) ? Raster(source) : Tabular(table);
    }

    private static FileReport Raster(DataSource source)
    {
        var layer = RasterLayer.Open(source);
        var (grid, catalog, warnings) = (layer.Grid, layer.Catalog, new List<string>());
        var summary = ZonalStatistics.None;
        for (var i = 0; i < grid.Geometry.Count; i++)
        {
            summary = summary.With(grid[i]);
        }

        var facts = new JsonObject
        {
            ["kind"] = "raster",
            ["file"] = grid.File.Name,
            ["cols"] = layer.Columns,
            ["rows"] = layer.Rows,
            ["bands"] = grid.Bands,
            ["bounds"] = FileReport.Corners(layer.Bounds),
            ["cellSize"] = new JsonArray(grid.Geometry.ColumnStep.Length, grid.Geometry.RowStep.Length),
            ["noData"] = FileReport.Number(grid.NoData),
            ["validCells"] = summary.Count,
            ["min"] = FileReport.Number(summary.Min),
            ["max"] = FileReport.Number(summary.Max),
            ["mean"] = FileReport.Number(summary.Mean),
        };
        if (grid.Scale != 1 || grid.Offset != 0)
        {
            facts["unpackedWith"] =
                new JsonObject { ["scale"] = FileReport.Number(grid.Scale), ["offset"] = FileReport.Number(grid.Offset) };
        }

        AddSystem(facts, null, warnings);
        Attempt(warnings, () =>
        {
            AddSystem(facts, layer.System, warnings);
            layer.OutlineInDegrees();
        });
        if (layer.Period is { } period)
        {
            layer.Verify(period.First, period.Last);
            facts["dates"] = Span(catalog.Dates);
        }

        return new(facts, warnings) { Content = layer };
    }

    private static FileReport Vector(VectorFile vector)
    {
        var warnings = vector.Warnings.ToList();
        var facts = new JsonObject
        {
            ["kind"] = "vector",
            ["file"] = vector.File.Name,
            ["features"] = vector.Shapes.Length,
            ["geometry"] = FileReport.Array(
                vector.Shapes.Select(shape => shape.IsEmpty ? "none" : shape.GeometryType).Distinct()),
            ["bounds"] = FileReport.Corners(Box.Of(vector.Vertices)),
        };
        AddSystem(facts, vector.Crs, warnings);
        ColumnPreview.AddTo(facts, [.. vector.Columns.Select(ColumnPreview.AsStored)], vector.Shapes.Length);
        return new(facts, warnings) { Content = vector };
    }

    private static FileReport Tabular(Table table)
    {
        List<string> warnings = table.IsEncodingGuessed ? [VectorFile.GuessedEncoding] : [];
        var facts = new JsonObject
        {
            ["kind"] = "table",
            ["file"] = table.File.Name,
            ["rows"] = table.RowCount,
            ["encoding"] = table.Encoding,
            ["separator"] = table.Separator?.ToString(),
            ["headerLine"] = table.HeaderLine,
        };
        var columns = table.Columns.Select((_, i) => ColumnPreview.Inferred(table.Raw(i), table.Source, warnings)).ToList();
        Attempt(warnings, () => facts["dates"] = table.Dates() is { Length: > 0 } dates ? Span(dates) : null);
        Attempt(warnings, () =>
        {
            if (table.CoordinateColumns() is var (x, y))
            {
                facts["coordinates"] = new JsonArray(x, y);
                facts["bounds"] = FileReport.Corners(Box.Of(table.Coordinates(x, y)));
                if (Spelling.Key(y).Contains("lat") && table.Source.Crs is null)
                {
                    table.Degrees(x, y);
                }
            }
        });
        ColumnPreview.AddTo(facts, columns, table.RowCount);
        return new(facts, [.. warnings.Distinct()]) { Content = table };
    }

    private static JsonObject Span(DateTime[] dates) => new()
    {
        ["first"] = Texts.Of(dates.Min()),
        ["last"] = Texts.Of(dates.Max()),
        ["count"] = dates.Distinct().Count(),
    };

    private static void AddSystem(JsonObject facts, CoordinateSystem? system, List<string> warnings)
    {
        facts["crs"] = system?.ToString();
        facts["epsg"] = system?.Epsg;
        if (system?.Caveat is { } caveat)
        {
            warnings.Add(caveat);
        }
    }

    // Not every use of a file needs its dates or its place, so a fault in them is only a warning here.
    private static void Attempt(List<string> warnings, Action step)
    {
        try
        {
            step();
        }
        catch (DataException fault)
        {
            warnings.Add(fault.Message);
        }
    }
}
