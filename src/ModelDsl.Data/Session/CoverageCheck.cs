using ModelDsl.CompilerServices;
using ModelDsl.Data.Geography;

namespace ModelDsl.Data.Session;

/// <summary>Compares where data lies with the area of the scenario.</summary>
internal static class CoverageCheck
{
    private const int SamplesPerSide = 200;
    private const double FarStation = 100e3;
    private const double FarNode = 1e3;

    public static void Compare(RasterLayer raster, GeoArea area, InputReport report)
    {
        var grid = new CellGrid(area.Bounds, SamplesPerSide);
        var samples = Enumerable.Range(0, SamplesPerSide * SamplesPerSide)
            .Select(i => grid.Centre(i % SamplesPerSide, i / SamplesPerSide)).Where(area.Contains)
            .DefaultIfEmpty(area.Surface.InteriorPoint.Vertices()[0]).ToList();
        var inside = samples.Where(point => raster.CellAt(point) >= 0).ToList();
        var blank = inside.Count(point => double.IsNaN(raster.At(point)));
        if (inside.Count == 0)
        {
            report.Warn($"It covers next to nothing of the area. {Places(raster.OutlineInDegrees(), area)}");
        }
        else if (inside.Count < samples.Count)
        {
            report.Warn($"About {Share(samples.Count - inside.Count)} of the area lies outside the raster, and has no data.");
        }

        if (blank > 0 && blank == inside.Count)
        {
            report.Warn($"Its cells in the area have no data.");
        }
        else if (blank > 0)
        {
            report.Note($"About {Share(blank)} of the area lies in cells without data.");
        }

        if (raster.CellSize.X * raster.CellSize.Y > area.Size)
        {
            report.Warn($"One cell is larger than the whole area.");
        }

        string Share(int count) => FormattableString.Invariant($"{Math.Max(0.1, 100.0 * count / samples.Count):0.#}%");
    }

    public static void Compare(FeatureSet features, IReadOnlyList<Vec> degrees, GeoArea area, InputReport report)
    {
        var ground = NetTopologySuite.Geometries.Prepared.PreparedGeometryFactory.Prepare(area.Surface);
        var outside = Enumerable.Range(0, features.Count)
            .Count(f => !area.Contains(features.Position(f)) && !features.Geometry(f).Parts().Any(ground.Intersects));
        if (outside > 0 && outside == features.Count)
        {
            report.Warn($"None of its features lies in the area. {Places(degrees, area)}");
        }
        else if (outside > 0)
        {
            report.Note($"Outside the area, and kept: {InputReport.Counted(outside, "feature")}.");
        }
    }

    public static void CompareStations(IReadOnlyList<Vec> degrees, GeoArea area, InputReport report)
    {
        var gap = degrees.Min(station => Math.Sqrt(area.Bounds.DistanceSquared(area.Projection.ToMetres(station))));
        if (!(gap < FarStation))
        {
            report.Warn($"Its nearest station is far from the area. {Places(degrees, area)}");
        }
    }

    /// <summary>Rows start at the nearest node, which should not be a surprise.</summary>
    public static void Compare(RowSet rows, Network graph, InputReport report)
    {
        RefuseLost(rows);
        var usual = Enumerable.Range(0, graph.EdgeCount).Select(graph.Length).Append(FarNode).Max();
        var far = Enumerable.Range(0, rows.Count).Where(row => Gap(row) > usual).ToList();
        if (far is [var first, ..])
        {
            var count = InputReport.Counted(rows.Count, "row");
            var worst = FormattableString.Invariant($"the first at {rows.PlaceOf(first)} by {Gap(first) / 1000:#,0.#} km");
            report.Warn($"Far from the network, and moved to the nearest node: {far.Count:N0} of {count}, {worst}.");
        }

        double Gap(int row) => (graph.Position(graph.NearestNode(rows.Positions[row])) - rows.Positions[row]).Length;
    }

    /// <summary>
    /// Leaves out the rows outside what the scenario keeps, and counts the others that are outside their layer.
    /// </summary>
    public static RowSet Fit(RowSet rows, GeoArea? restriction, IArea area, InputReport report)
    {
        var all = rows.Count;
        if (restriction is not null)
        {
            rows = rows.Keep([.. Enumerable.Range(0, all).Where(row => restriction.Contains(rows.Positions[row]))]);
        }

        if (rows.Count < all)
        {
            report.Warn(
                $"Outside the scenario's area, and left out: {all - rows.Count:N0} of {InputReport.Counted(all, "row")}.");
        }

        RefuseLost(rows);
        var outside = Enumerable.Range(0, rows.Count).Where(row => !area.Contains(rows.Positions[row])).ToList();
        if (outside.Count > 0)
        {
            var count = InputReport.Counted(rows.Count, "row");
            report.Warn($"Outside the area, and kept: {outside.Count:N0} of {count}, the first at {rows.PlaceOf(outside[0])}.");
        }

        return rows;
    }

    private static void RefuseLost(RowSet rows)
    {
        if (Array.FindIndex(rows.Positions, point => !ShapeProjector.IsWithinHorizon(point)) is >= 0 and var lost)
        {
            throw rows.Fault(
                lost, "The position is more than 10,000 km from the area. Check its coordinates and the `crs` of the file.");
        }
    }

    private static string Places(IEnumerable<Vec> degrees, GeoArea area) =>
        $"It spans {Ground.Words(degrees)}, "
        + $"and the area {Ground.Words(area.Surface.Vertices().Select(area.Projection.ToDegrees))}.";
}
