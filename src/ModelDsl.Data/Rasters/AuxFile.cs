using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using ModelDsl.Data.Files;
using ModelDsl.Data.Geography;

namespace ModelDsl.Data.Rasters;

/// <summary>The .aux.xml file, in which ArcGIS and GDAL keep what they did not write into a TIFF file itself.</summary>
internal sealed record AuxFile(DataFile File, XElement Root)
{
    public static AuxFile? Of(DataFile image)
    {
        if (image.Beside(image.FileName + ".aux.xml") is not { } file)
        {
            return null;
        }

        try
        {
            using var reader = XmlReader.Create(new StringReader(file.ReadAllText()));
            return new(file, XElement.Load(reader));
        }
        catch (XmlException fault)
        {
            throw file.Fault("The file is cut short or is not valid XML here. Mend it, or delete it.", fault.LineNumber);
        }
    }

    /// <summary>The text of a band's <c>NoDataValue</c>, <c>Scale</c> or <c>Offset</c>.</summary>
    public string? Item(int band, string name) => Root.Elements("PAMRasterBand")
        .FirstOrDefault(element => element.Attribute("band")?.Value == band.ToString(CultureInfo.InvariantCulture))
        ?.Element(name)?.Value;

    public CoordinateSystem? System() =>
        Root.Element("SRS")?.Value.Trim() is { Length: > 0 } wkt ? CoordinateSystem.FromWkt(wkt, File.Name) : null;
}
