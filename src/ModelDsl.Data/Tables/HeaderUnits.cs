using ModelDsl.CompilerServices;
using ModelDsl.Data.Files;

namespace ModelDsl.Data.Tables;

/// <summary>Notices a header such as <c>Height (cm)</c> above numbers that the model would take for metres.</summary>
internal static class HeaderUnits
{
    // Each row measures one thing; spellings of one unit are joined by '=', the language's first.
    private static readonly string[] Families =
    [
        "mm cm dm m km in ft mi",
        "mg g kg t lb",
        "ms s=sec min h=hr=hours day=d=days week=weeks year=yr=years",
        "degC=°C=ºC=℃=C degF=°F=ºF=℉=F K",
        "m/s km/h=kph mph",
        "m^2=m2=m² ha km^2=km2=km²",
        "mm/h mm/day=mm/d mm/year=mm/yr",
    ];

    public static string? Conflict(string header, ColumnRequest request)
    {
        if (request.Unit is not { } declared || ColumnNames.UnitOf(header) is not { } stated)
        {
            return null;
        }

        foreach (var family in Families)
        {
            var units = family.Split(' ').Select(unit => unit.Split('=')).ToList();
            if (units.Find(unit => unit.Contains(stated)) is { } theirs && units.Find(unit => unit.Contains(declared)) is { } ours
                && theirs != ours)
            {
                return $"Column {Spelling.Quote(header)} is in {stated}, but the field {request.Field} reads it in {declared}. "
                    + $"Write `from \"{header}\" in {theirs[0]}`, or convert the column and change its header.";
            }
        }

        return null;
    }
}
