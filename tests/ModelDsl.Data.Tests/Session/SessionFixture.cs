using ModelDsl.CompilerServices;

namespace ModelDsl.Data.Tests.Session;

/// <summary>A session on a scratch folder with a synthetic park from 31 to 32 east and 25 to 24 south.</summary>
public abstract class SessionFixture : IDisposable
{
    protected const string Square =
        """{ "type": "Polygon", "coordinates": [[[31, -25], [32, -25], [32, -24], [31, -24], [31, -25]]] }""";

    protected SessionFixture() => Session = Begin(new DateTime(2010, 1, 1), days: 10, stepHours: 1);

    protected DataSession Session { get; set; }

    protected List<string> Warnings { get; } = [];

    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static string Error(Func<object> open) => Assert.Throws<DataException>(open).Message;

    protected static string Collection(params string[] geometries) =>
        $$"""{ "type": "FeatureCollection", "features": [{{string.Join(",\n", geometries.Select((geometry, i) =>
            $$"""{ "type": "Feature", "properties": { "name": "f{{i}}", "depth": {{i}} }, "geometry": {{geometry}} }"""))}}] }""";

    protected static string Point(string coordinates) => $$"""{ "type": "Point", "coordinates": [{{coordinates}}] }""";

    protected DataSession Begin(DateTime? start, double days, double stepHours) =>
        new(Folder.PathTo, Warnings.Add, start, days * 86400, stepHours * 3600);

    protected DataSource Save(string name, string text)
    {
        Folder.Write(name, text);
        return new(name);
    }

    protected IArea OpenPark() => Session.OpenArea("Park", Save("park.geojson", Square));
}
