using System.Globalization;
using Factor = (ModelDsl.Compiler.Semantics.Unit Unit, int Exponent);

namespace ModelDsl.Compiler.Semantics;

/// <summary>Multiplies units, and picks the one that a result is shown in. Null means that a power is out of range.</summary>
internal sealed class UnitAlgebra
{
    private const int LargestExponent = 24;
    private const double LargestExactWhole = 9e15;

    private readonly Dictionary<Unit, Factor[]> _factors = [];

    // Most units are written alone, and many times over.
    private readonly Dictionary<Unit, Unit> _alone = [];

    /// <summary>The unit with its fraction in lowest terms, where that is exact.</summary>
    public static Unit Reduced(string name, double numerator, double denominator, Dimension dimension)
    {
        if (!IsExactWhole(numerator) || !IsExactWhole(denominator))
        {
            return new Unit(name, numerator, denominator, dimension);
        }

        var (divisor, rest) = (numerator, denominator);
        while (rest != 0)
        {
            (divisor, rest) = (rest, divisor % rest);
        }

        return new Unit(name, numerator / divisor, denominator / divisor, dimension);
    }

    /// <summary>The product exactly as it is written.</summary>
    public Unit? Compose(IEnumerable<Factor> written)
    {
        Factor[] factors = [.. written.Where(factor => factor.Exponent != 0)];
        if (factors is [(var only, 1)] && _alone.TryGetValue(only, out var known))
        {
            _factors[known] = factors;
            return known;
        }

        var (numerator, denominator, dimension) = (1.0, 1.0, Dimension.None);
        foreach (var (unit, exponent) in factors)
        {
            if (exponent is > LargestExponent or < -LargestExponent)
            {
                return null;
            }

            for (var i = 0; i < Math.Abs(exponent); i++)
            {
                numerator *= exponent > 0 ? unit.Numerator : unit.Denominator;
                denominator *= exponent > 0 ? unit.Denominator : unit.Numerator;
            }

            dimension = dimension.Times(unit.Dimension, exponent);
        }

        if (numerator / denominator is not (> 1e-200 and < 1e200)
            || dimension.Powers.Any(p => Math.Abs(p.Exponent) > LargestExponent))
        {
            return null;
        }

        var result = Reduced(NameOf(factors), numerator, denominator, dimension);
        _factors[result] = factors;
        if (factors is [(var single, 1)])
        {
            _alone[single] = result;
        }

        return result;
    }

    /// <summary>The unit of <c>left * right^exponent</c>: km/h times min is shown in km.</summary>
    public Unit? Product(Unit left, Unit right, int exponent)
    {
        var dimension = left.Dimension.Times(right.Dimension, exponent);
        if (dimension != Dimension.None && (right == Unit.Plain || (left == Unit.Plain && exponent == 1)))
        {
            return right == Unit.Plain ? left : right;
        }

        Factor[] factors =
        [
            .. FactorsOf(left).Concat(FactorsOf(right).Select(factor => (factor.Unit, Exponent: factor.Exponent * exponent)))
                .Where(factor => factor.Unit.Name != "percent")
                .GroupBy(
                    factor => factor.Unit.Dimension, (_, alike) => (alike.First().Unit, Exponent: alike.Sum(f => f.Exponent)))
                .Where(factor => factor.Exponent != 0),
        ];
        if (dimension == Dimension.None)
        {
            return factors is [{ Exponent: 1 } angle] ? angle.Unit : Unit.Plain;
        }

        factors = [.. factors.Where(factor => factor.Unit.Dimension != Dimension.None)];
        if (factors.FirstOrDefault(factor => factor.Unit.Dimension == dimension).Unit is { } single)
        {
            return single;
        }

        var named = factors.Length > 2 || factors.Length > dimension.Powers.Count ? NamedSi(dimension) : null;
        return named ?? (factors.Length > Math.Max(2, dimension.Powers.Count) ? Coherent(dimension.Powers) : Compose(factors));
    }

    /// <summary>Null also if the power of a base unit would not be whole.</summary>
    public Unit? Power(Unit unit, double exponent)
    {
        if (unit.Dimension == Dimension.None)
        {
            return Unit.Plain;
        }

        int? Raised(int power) =>
            Math.Abs(power * exponent) <= LargestExponent && Math.Abs((power * exponent) - Math.Round(power * exponent)) < 1e-9
                ? (int)Math.Round(power * exponent)
                : null;

        if (unit.Dimension.Powers.Any(power => Raised(power.Exponent) is null))
        {
            return null;
        }

        var factors = FactorsOf(unit);
        return factors.All(factor => Raised(factor.Exponent) is not null)
            ? Compose(factors.Select(factor => (factor.Unit, Raised(factor.Exponent)!.Value)))
            : Coherent(unit.Dimension.Powers.Select(power => power with { Exponent = Raised(power.Exponent)!.Value }));
    }

    private static bool IsExactWhole(double value) => value is >= 1 and < LargestExactWhole && value == Math.Floor(value);

    private static Unit? NamedSi(Dimension dimension) =>
        ((string[])["N", "J", "W", "Pa"]).Select(BuiltInUnits.Find).FirstOrDefault(unit => unit!.Dimension == dimension);

    private static string NameOf(Factor[] factors)
    {
        static string Written(Factor factor) => Math.Abs(factor.Exponent) == 1
            ? factor.Unit.Name
            : $"{factor.Unit.Name}^{Math.Abs(factor.Exponent).ToString(CultureInfo.InvariantCulture)}";

        var above = string.Join("*", factors.Where(factor => factor.Exponent > 0).Select(Written));
        var below = string.Concat(factors.Where(factor => factor.Exponent < 0).Select(factor => "/" + Written(factor)));
        return (above.Length == 0 && below.Length > 0 ? "1" : above) + below;
    }

    private Unit? Coherent(IEnumerable<UnitPower> powers) =>
        Compose(powers.Select(power => (new Unit(power.Name, 1, 1, Dimension.Base(power.Name)), power.Exponent)));

    private Factor[] FactorsOf(Unit unit) =>
        _factors.TryGetValue(unit, out var known) ? known : unit == Unit.Plain ? [] : [(unit, 1)];
}
