using System.Text;
using NetTopologySuite.Features;
using NetTopologySuite.IO;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Dbf.Fields;
using NetTopologySuite.IO.Esri.Shapefiles.Writers;

namespace ModelDsl.Data.Tests.Features;

internal static class ShapefileFixture
{
    /// <summary>Writes a.shp and a.dbf, with one text column called name, and nothing that declares their encoding.</summary>
    public static string WriteShapefile(
        this TempFolder folder, ShapeType type, Encoding encoding, params (string Wkt, string Name)[] rows)
    {
        var options = new ShapefileWriterOptions(type, new DbfCharacterField("name", 12)) { Encoding = encoding };
        using (var writer = Shapefile.OpenWrite(folder.PathTo("a.shp"), options))
        {
            foreach (var (wkt, name) in rows)
            {
                writer.Write(new Feature(new WKTReader().Read(wkt), new AttributesTable { { "name", name } }));
            }
        }

        File.Delete(folder.PathTo("a.shx"));
        File.Delete(folder.PathTo("a.cpg"));
        folder.Patch("a.dbf", 29, 0);
        return folder.PathTo("a.shp");
    }

    public static void Patch(this TempFolder folder, string name, Index at, byte value)
    {
        var bytes = File.ReadAllBytes(folder.PathTo(name));
        bytes[at] = value;
        folder.Write(name, bytes);
    }
}
