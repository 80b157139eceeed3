using ModelDsl.CompilerServices;
using ModelDsl.Data.Files;

namespace ModelDsl.Data.Tables;

/// <summary>Notices a header such as <c>Height (cm)</c> above numbers that the model would take for metres.</summary>
internal static class HeaderUnits
{
    private const string Temperatures = "degC=°C=ºC=℃=C degF=°F=ºF=℉=F K";

    // Each row measures one thing; spellings of one unit are joined by '=', the language's first.
    private static readonly string[] Families =
    [
        "mm cm dm m=metres=meters km inch=in=inches ft=feet mi=miles",
        "mg g=grams kg t=Mg=tonnes lb=lbs",
        "ms s=sec=seconds min=mins=minutes h=hr=hrs=hours day=d=days week=weeks month=months year=yr=yrs=years",
        Temperatures,
        "m/s km/h=kph=kmh mph kn=knots",
        "m^2=m2=m² ha km^2=km2=km²",
        "mm/h=mm/hr mm/day=mm/d mm/month mm/year=mm/yr",
        "g/m^2=g/m2=g/m² kg/m^2=kg/m2=kg/m² kg/ha t/ha=Mg/ha",
        "ML mL L m^3=m3=m³",
        "Pa hPa=mbar kPa bar",
        "W kW MW GW",
        "J kJ MJ Wh kWh MWh",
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

            // A header in capitals has lost the difference between mg and Mg, so it need only fit.
            var comparer = stated.Any(char.IsLower) ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
            if (units.Find(unit => unit.Contains(stated, comparer)) is { } theirs
                && units.Find(unit => unit.Contains(declared)) is { } ours && !ours.Contains(stated, comparer))
            {
                return $"Column {Spelling.Quote(header)} is in {stated}, but the field {request.Field} reads it in {declared}. "
                    + (family == Temperatures
                        ? "Their zeros differ, so read it into a `real` and convert that"
                        : $"Write `from \"{header}\" in {theirs[0]}`")
                    + ", or convert the column and change its header.";
            }
        }

        return null;
    }
}
