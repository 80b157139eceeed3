using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Files;
using ModelDsl.Data.Geography;
using ModelDsl.Data.Tables;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace ModelDsl.Data.Features;

/// <summary>Reads a feature collection, one feature or one geometry.</summary>
internal sealed partial class GeoJsonFormat(DataFile file, byte[] json)
{
    private readonly JsonSerializerOptions options = new()
    {
        Converters = { new GeoJsonConverterFactory(Shapes.Factory) },
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    private readonly List<int> offsets = [];

    public static VectorFile Read(DataFile file, DataSource source)
    {
        var (text, page) = TextDecoding.Read(
            file, source.Encoding, reader => (reader.ReadToEnd(), reader.CurrentEncoding.CodePage));
        if (text.Contains("NaN", StringComparison.Ordinal))
        {
            // Python writes a missing number as NaN, which is not JSON.
            text = TextOrNaN().Replace(text, match => match.Value == "NaN" ? "null" : match.Value);
        }

        var json = Encoding.UTF8.GetBytes(text.TrimStart('\uFEFF').TrimEnd('\x1A', '\0'));
        try
        {
            using var document = JsonDocument.Parse(
                json, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            var vectors = new GeoJsonFormat(file, json).Read(document.RootElement, source);
            return page == 1252 && source.Encoding is null ? vectors with { Warnings = [VectorFile.GuessedEncoding] } : vectors;
        }
        catch (JsonException fault)
        {
            throw file.Fault(
                "The file is cut short or is not valid JSON here.", fault.LineNumber + 1, (int?)fault.BytePositionInLine + 1);
        }
        catch (InvalidOperationException fault)
        {
            throw file.Fault($"The file has text that cannot be read. {fault.Message}");
        }
    }

    [GeneratedRegex(@"""(?>[^""\\]+|\\.)*""?|\bNaN\b")]
    private static partial Regex TextOrNaN();

    private static JsonElement Member(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var member) ? member : default;

    private static bool IsAbsent(JsonElement element) => element.ValueKind is JsonValueKind.Null or JsonValueKind.Undefined;

    private static object? Value(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => null,
        JsonValueKind.True or JsonValueKind.False => value.GetBoolean(),
        JsonValueKind.Number => value.TryGetInt64(out var whole) ? whole : (object)value.GetDouble(),
        _ => value.ToString(),
    };

    private VectorFile Read(JsonElement root, DataSource source)
    {
        List<JsonElement> features = Member(root, "type").ToString() switch
        {
            "FeatureCollection" when Member(root, "features") is { ValueKind: JsonValueKind.Array } list =>
                [.. list.EnumerateArray()],
            "Feature" or "Point" or "MultiPoint" or "LineString" or "MultiLineString" or "Polygon" or "MultiPolygon"
                or "GeometryCollection" => [root],
            _ => throw file.Fault(
                "The file is JSON, but not GeoJSON: it needs the \"type\" FeatureCollection and a list of \"features\"."),
        };
        foreach (var feature in features)
        {
            json.AsSpan().Overlaps(JsonMarshal.GetRawUtf8Value(feature), out var offset);
            offsets.Add(offset);
        }

        var companions = new List<DataFile>();
        var crs = source.Crs is { } code && EpsgSystems.Find(code) is { } named
            ? named
            : ReadCrs(Member(root, "crs"), source, companions);
        return new(file, [.. features.Select(ReadShape)], ReadColumns(features), [.. features.Select((_, i) => i + 1L)], Fault)
        {
            Crs = crs,
            Companions = companions,
            ImpliesDegrees = true,
        };
    }

    private CoordinateSystem? ReadCrs(JsonElement crs, DataSource source, List<DataFile> companions)
    {
        var properties = Member(crs, "properties");
        var name = crs.ValueKind == JsonValueKind.String ? crs.ToString()
            : $"{Member(properties, "name")}{Member(properties, "code")}{Member(properties, "href")}";
        try
        {
            // A .prj file of the same name may belong to a shapefile, so it counts only where a code is not known.
            return source.Crs is not null ? VectorFile.DeclaredCrs(file, source, companions)
                : IsAbsent(crs) ? null
                : CoordinateSystem.FromName(name, file.Name);
        }
        catch (DataException) when (source.Crs is null && file.Sibling(".prj") is not null)
        {
            return VectorFile.DeclaredCrs(file, source, companions) ?? CoordinateSystem.FromName(name, file.Name);
        }
    }

    private Geometry ReadShape(JsonElement feature, int row)
    {
        if (feature.ValueKind != JsonValueKind.Object)
        {
            throw Fault(row, "It is not a GeoJSON feature.");
        }

        var geometry = Member(feature, "type").ToString() is "Feature" or "" ? Member(feature, "geometry") : feature;
        try
        {
            return IsAbsent(geometry) ? Shapes.Factory.CreatePoint() : geometry.Deserialize<Geometry>(options)!;
        }
        catch (Exception)
        {
            // The library has no one exception for a malformed geometry, and its messages speak of its own code.
            var type = Member(geometry, "type").ToString();
            throw Fault(row, $"Its geometry of type {Spelling.Quote(type)} is malformed. " + type switch
            {
                "Polygon" or "MultiPolygon" =>
                    "A polygon is a list of rings; each has four or more positions and ends on its first.",
                "LineString" or "MultiLineString" => "A line is a list of two or more positions.",
                "Point" or "MultiPoint" => "A position is a list of numbers: [longitude, latitude].",
                _ => "The types are Point, LineString and Polygon, each also with Multi in front, and GeometryCollection.",
            });
        }
    }

    private List<RawColumn> ReadColumns(List<JsonElement> features)
    {
        var columns = new OrderedDictionary<string, object?[]>();
        for (var row = 0; row < features.Count; row++)
        {
            if (Member(features[row], "properties") is { ValueKind: JsonValueKind.Object } properties)
            {
                foreach (var property in properties.EnumerateObject())
                {
                    if (!columns.TryGetValue(property.Name, out var values))
                    {
                        columns[property.Name] = values = new object?[features.Count];
                    }

                    values[row] = Value(property.Value);
                }
            }
        }

        return [.. columns.Select(column => new RawColumn(column.Key, column.Value, Fault))];
    }

    private DataException Fault(int row, string cause) =>
        file.Fault($"Feature {row + 1}: {cause}", json.AsSpan(0, offsets[row]).Count((byte)'\n') + 1);
}
