using ModelDsl.CompilerServices;
using ModelDsl.Data.Files;

namespace ModelDsl.Data.Tables;

/// <summary>The dates of a table's rows: from one column, a date and a time of day, or a column for each part.</summary>
internal static class TableDates
{
    /// <summary>Null if no column has one of the usual names.</summary>
    public static DateTime[]? Dates(this Table table)
    {
        var whole = table.FirstOf(
            "datetime", "timestamp", "date", "datum", "fecha", "eventDate", "date_utc", "time_utc", "valid_time");
        var year = table.FirstOf("year", "yr", "yyyy", "jahr");
        if (whole is null && table.FirstOf("time", "day", "month", "zeit") is { } name && !HoldsNumbers(table, name))
        {
            whole = year is null || (table.RowCount > 0 && DateText.IsDate(table.Raw(table.IndexOf(name)).TextAt(0)))
                ? name
                : null;
        }

        whole ??= year is null ? Unnamed(table) : null;
        var dates = whole is not null ? Read(table, whole) : year is not null ? FromParts(table, year) : null;
        if (dates is not null && dates.All(date => date.TimeOfDay == TimeSpan.Zero))
        {
            AddTimeOfDay(table, dates, whole);
        }

        return dates;
    }

    private static bool HoldsNumbers(Table table, string name) => table.Source.Dates is null && table.RowCount > 0
        && table.Raw(table.IndexOf(name)).TextAt(0) is var first && NumberText.IsNumber(first)
        && !(first.Length == 8 && DateText.IsDate(first));

    // A column of another name serves if it is the only one that holds dates.
    private static string? Unnamed(Table table)
    {
        var firstRow = table.Columns.Select((name, i) => (Name: name, Text: table.RowCount > 0 ? table.Raw(i).TextAt(0) : ""));
        var dated = firstRow.Where(cell => DateText.IsDate(cell.Text) && !NumberText.IsNumber(cell.Text)).ToList();
        return dated is [var only] ? only.Name : null;
    }

    private static DateTime[] Read(Table table, string name)
    {
        var raw = Filled(table, name);
        return [.. Enumerable.Range(0, table.RowCount).Select(DateText.ReaderFor(raw, table.Source.Dates))];
    }

    private static DateTime[] FromParts(Table table, string year)
    {
        var years = Wholes(table, year)!;
        var months = table.FirstOf("month", "mo", "mon", "monat") is { } month ? Months(Filled(table, month)) : null;
        var days = Wholes(
            table, months is null ? table.FirstOf("doy", "day_of_year", "yday", "day") : table.FirstOf("day", "dy", "tag"));
        var dates = new DateTime[table.RowCount];
        for (var row = 0; row < dates.Length; row++)
        {
            var day = days?[row] ?? 1;
            var date = months is not null ? DateText.Day(years[row], months[row], day)
                : DateText.Day(years[row], 12, 31) is { } last && day >= 1 && day <= last.DayOfYear
                    ? last.AddDays(day - last.DayOfYear)
                : null;
            dates[row] = date ?? throw table.Fault(row, "The year, month and day of this row do not make a date.");
        }

        return dates;
    }

    private static long[] Months(RawColumn raw) =>
    [
        .. Enumerable.Range(0, raw.Values.Count).Select(raw.TextAt)
            .Select(text => NumberText.Parse(text, '.') is { } number && double.IsInteger(number)
                ? (long)number
                : DateText.Month(text)),
    ];

    private static void AddTimeOfDay(Table table, DateTime[] dates, string? dateColumn)
    {
        var name = table.FirstOf("time", "time_of_day", "uhrzeit", "zeit", "hour", "hr");
        if (name is null || name == dateColumn || table.RowCount == 0)
        {
            return;
        }

        var isClock = table.Raw(table.IndexOf(name)).TextAt(0).Contains(':');
        if (!isClock && name != table.FirstOf("hour", "hr"))
        {
            return;
        }

        var raw = Filled(table, name);
        var minutes = isClock ? null : Wholes(table, table.FirstOf("minute"));
        for (var row = 0; row < dates.Length; row++)
        {
            var time = isClock ? raw.TextAt(row) : FormattableString.Invariant($"{raw.TextAt(row)}:{minutes?[row] ?? 0:00}");
            dates[row] = DateText.AtTime(dates[row], time) ?? throw raw.Fault(row, "is not a time of day, such as 14:30.");
        }
    }

    private static long[]? Wholes(Table table, string? name) =>
        name is null
            ? null
            : ColumnConverter.Convert(Filled(table, name), new ColumnRequest(name, ColumnType.Whole), table.Source).Wholes;

    private static RawColumn Filled(Table table, string name)
    {
        var raw = table.Use(table.IndexOf(name));
        var gap = Enumerable.Range(0, table.RowCount).FirstOrDefault(raw.HasNoValue, -1);
        return gap < 0 ? raw : throw raw.Locate(gap, $"The row has no date: column {Spelling.Quote(name)} has no value.");
    }
}
