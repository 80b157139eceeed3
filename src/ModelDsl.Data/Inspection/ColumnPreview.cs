using System.Text.Json;
using System.Text.Json.Nodes;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Tables;

namespace ModelDsl.Data.Inspection;

/// <summary>A column's type, as the language names it, and its first values.</summary>
internal sealed record ColumnPreview(string Name, string Type, JsonNode?[] Values)
{
    private const int Rows = 5;

    public static void AddTo(JsonObject facts, IReadOnlyList<ColumnPreview> columns, int rowCount)
    {
        var distinct = columns.DistinctBy(column => column.Name).ToList();
        facts["columns"] = FileReport.Array(columns.Select(column => column.Name));
        facts["types"] = new JsonObject(distinct.Select(column => KeyValuePair.Create(column.Name, (JsonNode?)column.Type)));
        facts["preview"] = new JsonArray([.. Enumerable.Range(0, Math.Min(Rows, rowCount))
            .Select(row => new JsonObject(distinct.Select(column => KeyValuePair.Create(column.Name, column.Values[row]))))]);
    }

    /// <summary>For a format that has types of its own.</summary>
    public static ColumnPreview AsStored(RawColumn raw)
    {
        var types = raw.Values.OfType<object>().Select(value => value switch
        {
            bool => "bool",
            DateTime => "date",
            int or long => "int",
            float or double or decimal => "real",
            _ => "text",
        }).Distinct().Order(StringComparer.Ordinal).ToList();
        var type = types switch { [var only] => only, ["int", "real"] => "real", _ => "text" };
        return new(raw.Name, type, First(raw, row => raw.Values[row] switch
        {
            DateTime => raw.TextAt(row),
            double number => FileReport.Number(number),
            var other => JsonSerializer.SerializeToNode(other),
        }));
    }

    /// <summary>
    /// Takes the type that most cells have. If the others do not fit it, the column is text and a warning says why.
    /// </summary>
    public static ColumnPreview Inferred(RawColumn raw, DataSource options, List<string> warnings)
    {
        var sample = Enumerable.Range(0, raw.Values.Count).Where(row => !raw.HasNoValue(row)).Take(1000).Select(raw.TextAt)
            .ToList();
        bool Mostly(Func<string, bool> test) => sample.Count > 0 && sample.Count(test) * 2 >= sample.Count;
        try
        {
            // Codes such as 007 are not counts.
            if (Mostly(NumberText.IsNumber) && !sample.Any(text => text is ['0', _, ..] && text.All(char.IsAsciiDigit)))
            {
                return Numbers(raw, options);
            }

            if (Mostly(text => DateText.IsDate(text) && !NumberText.IsNumber(text)))
            {
                return Typed(raw, ColumnType.Date, "date", options, (column, row) => Texts.Of(column.Dates[row]));
            }

            if (sample.Count > 0 && sample.All(text => ColumnConverter.Flag(text) is not null) && Mostly(text => text.Length > 1))
            {
                return Typed(raw, ColumnType.Flag, "bool", options, (column, row) => column.Flags[row]);
            }
        }
        catch (DataException fault)
        {
            warnings.Add(fault.Message);
        }

        return Typed(raw, ColumnType.Text, "text", options, (column, row) => column.Texts[row]);
    }

    private static ColumnPreview Numbers(RawColumn raw, DataSource options)
    {
        try
        {
            if (!raw.Values.Cast<string>().Any(text => text.Length > 1 && text.AsSpan().ContainsAny('.', ',')))
            {
                return Typed(raw, ColumnType.Whole, "int", options, (column, row) => column.Wholes[row]);
            }
        }
        catch (DataException)
        {
            // Reading them as reals either works or gives the better message.
        }

        return Typed(raw, ColumnType.Real, "real", options, (column, row) => column.Reals[row]);
    }

    private static ColumnPreview Typed(
        RawColumn raw, ColumnType type, string name, DataSource options, Func<DataColumn, int, JsonNode?> value)
    {
        var column = ColumnConverter.Convert(raw, new ColumnRequest(raw.Name, type) { AllowEmpty = true }, options);
        return new(raw.Name, name, First(raw, row => column.Empty[row] ? null : value(column, row)));
    }

    private static JsonNode?[] First(RawColumn raw, Func<int, JsonNode?> value) =>
        [.. Enumerable.Range(0, Math.Min(Rows, raw.Values.Count)).Select(value)];
}
