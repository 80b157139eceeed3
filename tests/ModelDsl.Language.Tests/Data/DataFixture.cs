using System.Globalization;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Data;

/// <summary>
/// A scratch folder with a synthetic park of 10 by 10 km. Fixtures give kilometres from its south-west corner in UTM zone
/// 36 south, where the scale is true to 0.02%.
/// </summary>
public abstract class DataFixture : IDisposable
{
    protected DataFixture() => Features("park.geojson", (Box(0, 0, 10, 10), ""));

    protected List<string> Warnings { get; } = [];

    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static string Utm(double x, double y) =>
        FormattableString.Invariant($"{320_000 + 1000 * x},{7_310_000 + 1000 * y}");

    protected static string Point(double x, double y) => $$"""{ "type": "Point", "coordinates": [{{Utm(x, y)}}] }""";

    protected static string Line(params double[] xy) => $$"""{ "type": "LineString", "coordinates": {{Path(xy)}} }""";

    protected static string Box(double west, double south, double east, double north) =>
        $$"""{ "type": "Polygon", "coordinates": [{{Path(west, south, east, south, east, north, west, north, west, south)}}] }""";

    /// <summary>Asserts statistics written as <c>name=value</c>; numbers may differ by the scale error of UTM.</summary>
    protected static void Expect(Simulation run, string expected) => Assert.All(expected.Split(' '), pair =>
    {
        var (name, text) = (pair.Split('=')[0], pair.Split('=')[1]);
        var actual = run.Value(name);
        var fits = actual is double real && double.TryParse(text, CultureInfo.InvariantCulture, out var number)
            ? Math.Abs(real - number) <= 3e-4 * Math.Abs(number) + 1e-9
            : Convert.ToString(actual ?? "none", CultureInfo.InvariantCulture) == text;
        Assert.True(fits, $"{name} is {actual ?? "none"}");
    });

    protected void Features(string name, params (string Geometry, string Properties)[] features) => Folder.Write(name, $$"""
        { "type": "FeatureCollection", "crs": { "type": "name", "properties": { "name": "EPSG:32736" } }, "features": [
        {{string.Join(",\n", features.Select(feature =>
            $$"""{ "type": "Feature", "properties": { {{feature.Properties}} }, "geometry": {{feature.Geometry}} }"""))}} ] }
        """);

    /// <summary>A grid over the park, without a coordinate system. Rows run from the north, and -1 is no data.</summary>
    protected void Grid(string name, int side, Func<int, int, int> valueAt) => Folder.Write(
        name,
        $"ncols {side}\nnrows {side}\nxllcorner 320000\nyllcorner 7310000\ncellsize {10_000 / side}\nNODATA_value -1\n"
            + string.Join('\n', Enumerable.Range(0, side).Reverse().Select(y => string.Join(
                ' ', Enumerable.Range(0, side).Select(x => valueAt(x, y).ToString(CultureInfo.InvariantCulture))))));

    private protected Setup In(string? scenario = null) =>
        new() { Scenario = scenario, DataDirectory = Folder.Root, OnWarning = Warnings.Add };

    private protected string Refusal(TestModel model, string? scenario = null) =>
        Assert.Throws<DataException>(() => model.Create(In(scenario)).Start()).Message;

    private static string Path(params double[] xy) => $"[{string.Join(", ", xy.Chunk(2).Select(p => $"[{Utm(p[0], p[1])}]"))}]";
}
