using System.Globalization;

namespace ModelDsl.Compiler.Semantics;

internal sealed record UnitPower(string Name, int Exponent);

/// <summary>A product of powers of base units, compared by value.</summary>
internal sealed record Dimension
{
    private Dimension(List<UnitPower> powers)
    {
        powers.RemoveAll(power => power.Exponent == 0);
        powers.Sort((a, b) => string.CompareOrdinal(a.Name, b.Name));
        Powers = powers;
        Key = string.Join(" ", powers.Select(power => $"{power.Name}^{power.Exponent.ToString(CultureInfo.InvariantCulture)}"));
    }

    public static Dimension None { get; } = new([]);

    public static Dimension Length { get; } = Base("m");

    public static Dimension Time { get; } = Base("s");

    public static Dimension Mass { get; } = Base("kg");

    public IReadOnlyList<UnitPower> Powers { get; }

    public string Key { get; }

    public static Dimension Base(string name) => new([new UnitPower(name, 1)]);

    /// <summary>This times <paramref name="other"/> to the power of <paramref name="exponent"/>.</summary>
    public Dimension Times(Dimension other, int exponent = 1)
    {
        if (other.Powers.Count == 0 || (Powers.Count == 0 && exponent == 1))
        {
            return other.Powers.Count == 0 ? this : other;
        }

        List<UnitPower> powers = [.. Powers];
        foreach (var (name, power) in other.Powers)
        {
            var own = powers.Find(known => known.Name == name);
            powers.Remove(own);
            powers.Add(new UnitPower(name, (own?.Exponent ?? 0) + power * exponent));
        }

        return new Dimension(powers);
    }

    public bool Equals(Dimension? other) => other is not null && Key == other.Key;

    public override int GetHashCode() => Key.GetHashCode();

    public override string ToString() => Key;
}
