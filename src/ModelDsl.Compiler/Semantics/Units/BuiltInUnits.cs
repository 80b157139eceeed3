using ModelDsl.Compiler.Diagnostics;

namespace ModelDsl.Compiler.Semantics;

/// <summary>The units that every model knows.</summary>
internal static class BuiltInUnits
{
    private static readonly (string Prefix, double Numerator, double Denominator)[] Prefixes =
    [
        ("p", 1, 1e12), ("n", 1, 1e9), ("u", 1, 1e6), ("µ", 1, 1e6), ("μ", 1, 1e6), ("m", 1, 1e3), ("c", 1, 100), ("d", 1, 10),
        ("da", 10, 1), ("h", 100, 1), ("k", 1e3, 1), ("M", 1e6, 1), ("G", 1e9, 1), ("T", 1e12, 1), ("P", 1e15, 1),
    ];

    private static readonly Dictionary<string, Unit> Whole = WholeUnits().Concat(PrefixableUnits()).ToDictionary(unit =>
        unit.Name);

    private static readonly Dictionary<string, Unit> Prefixed = PrefixableUnits()
        .SelectMany(unit => Prefixes.Select(prefix => UnitAlgebra.Reduced(
            prefix.Prefix + unit.Name, unit.Numerator * prefix.Numerator, unit.Denominator * prefix.Denominator, unit.Dimension)))
        .Concat([new("kt", 1e6, 1, Dimension.Mass), new("Mt", 1e9, 1, Dimension.Mass), new("Gt", 1e12, 1, Dimension.Mass)])
        .ToDictionary(unit => unit.Name);

    private static readonly Dictionary<string, string> SpeltOut = new(StringComparer.OrdinalIgnoreCase)
    {
        ["second"] = "s",
        ["sec"] = "s",
        ["millisecond"] = "ms",
        ["minute"] = "min",
        ["min"] = "min",
        ["hour"] = "h",
        ["hr"] = "h",
        ["d"] = "day",
        ["day"] = "day",
        ["week"] = "week",
        ["year"] = "year",
        ["yr"] = "year",
        ["y"] = "year",
        ["metre"] = "m",
        ["meter"] = "m",
        ["kilometre"] = "km",
        ["kilometer"] = "km",
        ["km"] = "km",
        ["centimetre"] = "cm",
        ["centimeter"] = "cm",
        ["millimetre"] = "mm",
        ["millimeter"] = "mm",
        ["gram"] = "g",
        ["kilogram"] = "kg",
        ["kg"] = "kg",
        ["tonne"] = "t",
        ["ton"] = "t",
        ["hectare"] = "ha",
        ["litre"] = "L",
        ["liter"] = "L",
        ["l"] = "L",
        ["degree"] = "deg",
        ["radian"] = "rad",
        ["pct"] = "percent",
        ["celsius"] = "degC",
        ["C"] = "degC",
        ["kmh"] = "km/h",
        ["kph"] = "km/h",
        ["m2"] = "m^2",
        ["m3"] = "m^3",
        ["km2"] = "km^2",
    };

    // A bare 'unit ft' would make a new dimension, and the nearest spelling of 'mi' is another length.
    private static readonly (string Spellings, string Size)[] Customary =
    [
        ("inch inches", "2.54 cm"), ("ft foot feet", "0.3048 m"), ("yd yard yards", "0.9144 m"),
        ("mi mile miles", "1609.344 m"), ("acre acres", "4046.8564224 m^2"), ("lb lbs", "0.45359237 kg"),
        ("oz ounce ounces", "28.349523125 g"), ("mph", "1.609344 km/h"), ("kn knot knots", "1.852 km/h"),
        ("bar", "100 kPa"), ("mbar", "1 hPa"), ("atm", "101325 Pa"), ("cal", "4.184 J"), ("kcal", "4.184 kJ"),
    ];

    public static RealType Metres { get; } = new(Whole["m"]);

    public static RealType Seconds { get; } = new(Whole["s"]);

    /// <summary>Those worth proposing: all without a prefix, and the usual ones with one.</summary>
    public static IEnumerable<string> Common => Whole.Keys.Concat(["km", "cm", "mm", "kg", "ms", "kW", "kWh", "kJ"]);

    public static IEnumerable<string> Names => Whole.Keys.Concat(Prefixed.Keys);

    public static Unit? Find(string name) =>
        Whole.TryGetValue(name, out var unit) || Prefixed.TryGetValue(name, out unit) ? unit : null;

    /// <summary>A model may reuse a prefixed name such as <c>pN</c>, but none that other units are shown in.</summary>
    public static bool IsReserved(string name) => Whole.ContainsKey(name) || name == "kg";

    public static string? HintFor(string name, IEnumerable<string> declared) =>
        HintForWord(name) ?? HintForCustomary(name, declared) ?? Spelling.DidYouMean(name, declared.Concat(Common));

    /// <summary>For a unit that is spelt out, or abbreviated in another way.</summary>
    public static string? HintForWord(string name) =>
        name is "month" or "months" ? "Months differ in length. Write '30 day', or use the rule 'on monthly 1'."
        : SpeltOut.TryGetValue(name, out var meant) || SpeltOut.TryGetValue(name.TrimEnd('s'), out meant)
            ? $"Did you mean '{meant}'?"
            : null;

    private static string? HintForCustomary(string name, IEnumerable<string> declared)
    {
        if (name is "degF" or "fahrenheit")
        {
            return "A unit cannot shift the zero. Keep a plain number 'f', and convert it with '(f - 32) / 1.8 * 1 degC'.";
        }

        var (spellings, size) = Array.Find(Customary, unit => unit.Spellings.Split(' ').Contains(name));
        return spellings is null ? null
            : spellings.Split(' ').Intersect(declared).FirstOrDefault() is { } own ? $"Did you mean '{own}'?"
            : $"It is not built in. Declare it: 'unit {name} = {size}'.";
    }

    private static Unit[] WholeUnits() =>
    [
        new("min", 60, 1, Dimension.Time),
        new("h", 3_600, 1, Dimension.Time),
        new("day", 86_400, 1, Dimension.Time),
        new("week", 604_800, 1, Dimension.Time),
        new("year", 31_557_600, 1, Dimension.Time),
        new("t", 1_000, 1, Dimension.Mass),
        new("ha", 10_000, 1, Mechanical(0, 2, 0)),
        new("deg", Math.PI, 180, Dimension.None),
        new("rad", 1, 1, Dimension.None),
        new("percent", 1, 100, Dimension.None),
        new("degC", 1, 1, Dimension.Base("degC")),
    ];

    private static Unit[] PrefixableUnits() =>
    [
        new("m", 1, 1, Dimension.Length),
        new("s", 1, 1, Dimension.Time),
        new("g", 1, 1_000, Dimension.Mass),
        new("L", 1, 1_000, Mechanical(0, 3, 0)),
        new("N", 1, 1, Mechanical(1, 1, -2)),
        new("J", 1, 1, Mechanical(1, 2, -2)),
        new("Wh", 3_600, 1, Mechanical(1, 2, -2)),
        new("W", 1, 1, Mechanical(1, 2, -3)),
        new("Pa", 1, 1, Mechanical(1, -1, -2)),
        new("Hz", 1, 1, Mechanical(0, 0, -1)),
        new("mol", 1, 1, Dimension.Base("mol")),
        new("K", 1, 1, Dimension.Base("K")),
        new("A", 1, 1, Dimension.Base("A")),
        new("V", 1, 1, Mechanical(1, 2, -3).Times(Dimension.Base("A"), -1)),
    ];

    private static Dimension Mechanical(int mass, int length, int time) =>
        Dimension.None.Times(Dimension.Mass, mass).Times(Dimension.Length, length).Times(Dimension.Time, time);
}
