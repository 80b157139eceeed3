namespace ModelDsl.Compiler.Semantics;

/// <summary>A product of powers of base units, compared by value.</summary>
internal sealed record Dimension
{
    private Dimension(IEnumerable<(string Name, int Exponent)> powers)
    {
        Powers = [.. powers.Where(power => power.Exponent != 0).OrderBy(power => power.Name, StringComparer.Ordinal)];
        Key = string.Join(" ", Powers.Select(power => FormattableString.Invariant($"{power.Name}^{power.Exponent}")));
    }

    public static Dimension None { get; } = new([]);

    public static Dimension Length { get; } = Base("m");

    public static Dimension Time { get; } = Base("s");

    public static Dimension Mass { get; } = Base("kg");

    public IReadOnlyList<(string Name, int Exponent)> Powers { get; }

    public string Key { get; }

    public static Dimension Base(string name) => new([(name, 1)]);

    /// <summary>This times <paramref name="other"/> to the power of <paramref name="exponent"/>.</summary>
    public Dimension Times(Dimension other, int exponent = 1) => new(
        Powers.Concat(other.Powers.Select(power => (power.Name, Exponent: power.Exponent * exponent)))
            .GroupBy(power => power.Name, (name, powers) => (name, powers.Sum(power => power.Exponent))));

    public bool Equals(Dimension? other) => other is not null && Key == other.Key;

    public override int GetHashCode() => Key.GetHashCode();

    public override string ToString() => Key;
}
