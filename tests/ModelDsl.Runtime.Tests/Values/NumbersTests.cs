using System.Numerics;
using CsCheck;
using ModelDsl.CompilerServices;
using static ModelDsl.Runtime.Tests.RuleAssert;

namespace ModelDsl.Runtime.Tests;

public class NumbersTests
{
    private static readonly long[] Edges =
    [
        0, 1, -1, 2, -2, 3, -7, 10, 63, int.MaxValue, int.MinValue, 1L << 31, 1L << 32, -(1L << 32), 3037000499, 3037000500,
        1L << 62, long.MaxValue - 1, long.MaxValue, long.MinValue + 1, long.MinValue,
    ];

    [Fact]
    public void Ints_give_the_exact_result_or_stop_at_the_edges_of_their_range() =>
        Assert.All(Edges, a => Assert.All(Edges, b => AgreeWithBigIntegers(a, b)));

    [Fact]
    public void Ints_give_the_exact_result_or_stop_at_any_size()
    {
        var anySize = Gen.Select(Gen.Long, Gen.Int[0, 63], (bits, shift) => bits >> shift);
        Gen.Select(anySize, anySize).Sample(AgreeWithBigIntegers, iter: 1000);
    }

    [Fact]
    public void Powers_of_ints_are_exact_or_stop()
    {
        foreach (var exponent in new[] { 0, 1, 2, 3, 18, 19, 39, 40, 62, 63, 64 })
        {
            Assert.All(Edges, a => Gives(BigInteger.Pow(a, exponent), () => Numbers.Power(a, exponent, Site)));
        }

        Assert.Equal(-1, Numbers.Power(-1, long.MaxValue, Site));
        Stops("2 ^ -1 is not an int", () => Numbers.Power(2, -1, Site));
    }

    [Theory]
    [InlineData(7.5, 2, 3, 1.5)]
    [InlineData(-7.5, 2, -4, 0.5)]
    [InlineData(7.5, -2, -4, -0.5)]
    [InlineData(-7.5, -2, 3, -1.5)]
    [InlineData(-6, 2, -3, 0)]
    [InlineData(0.5, 2, 0, 0.5)]
    [InlineData(1, 0.1, 10, 0)]
    [InlineData(1e12 + 0.5, 7, 142857142857, 1.5)]
    [InlineData(-1e12 - 0.5, 7, -142857142858, 5.5)]
    public void Div_and_mod_of_reals_floor(double a, double b, long quotient, double rest) =>
        Assert.Equal((quotient, rest), (Numbers.Div(a, b, Site), Numbers.Mod(a, b, Site)));

    [Fact]
    public void Mod_of_reals_stays_below_the_divisor_and_agrees_with_div()
    {
        Assert.InRange(Numbers.Mod(-1e-20, 1.0, Site), 0.999, Math.BitDecrement(1));
        Assert.Equal((double)(new BigInteger(1e300) % 7), Numbers.Mod(1e300, 7.0, Site));
        Gen.Select(Gen.Double[-1e6, 1e6], Gen.Double[1e-3, 1e3]).Sample(
            (a, b) =>
            {
                var rest = Numbers.Mod(a, b, Site);
                Assert.InRange(rest, 0, Math.BitDecrement(b));
                Assert.Equal(a, Numbers.Div(a, b, Site) * b + rest, 1e-9);
            },
            iter: 10_000);
    }

    [Theory]
    [InlineData(2.5, 2, 3, 3)]
    [InlineData(-2.5, -3, -2, -3)]
    [InlineData(0.49999999999999994, 0, 1, 0)]
    [InlineData(-9223372036854775808.0, long.MinValue, long.MinValue, long.MinValue)]
    public void Reals_become_ints(double x, long floor, long ceil, long round) =>
        Assert.Equal((floor, ceil, round), (Numbers.Floor(x, Site), Numbers.Ceil(x, Site), Numbers.Round(x, Site)));

    [Fact]
    public void Functions_have_their_values_up_to_the_edge_of_their_domain()
    {
        Assert.Equal((0, 3), (Numbers.Sqrt(0, Site), Numbers.Sqrt(9, Site)));
        Assert.Equal((0, 3), (Numbers.Ln(1, Site), Numbers.Log10(1000, Site)));
        Assert.Equal((Math.PI / 2, Math.PI, 0), (Numbers.Asin(1, Site), Numbers.Acos(-1, Site), Numbers.Exp(-1000, Site)));
        Assert.InRange(Numbers.Exp(709.782712893384, Site), 1.79e308, double.MaxValue);
        Assert.Equal((-8, 2.25), (Numbers.Power(-2.0, 3.0, Site), Numbers.Power(1.5, 2.0, Site)));
        Assert.Equal((1.5, new Vec(1, 2)), (Numbers.Divide(3, 2, Site), Numbers.Divide(new Vec(2, 4), 2, Site)));
        Assert.Equal((1, 3, 2), (Numbers.Clamp(0, 1, 3, Site), Numbers.Clamp(5.0, 1, 3, Site), Numbers.Clamp(2.0, 1, 3, Site)));
        Assert.Equal((-1, 0, 1), (Numbers.Sign(-0.1), Numbers.Sign(-0.0), Numbers.Sign(5)));
    }

    [Fact]
    public void A_value_outside_the_domain_stops_the_rule_and_is_shown()
    {
        Stops("got -0.25", () => Numbers.Sqrt(-0.25, Site));
        Stops("got NaN", () => Numbers.Sqrt(double.NaN, Site));
        Stops("got 0", () => Numbers.Ln(0, Site));
        Stops("got -1", () => Numbers.Log10(-1, Site));
        Stops("got 1.5", () => Numbers.Asin(1.5, Site));
        Stops("got -1.5", () => Numbers.Acos(-1.5, Site));
        Stops("exp(710) overflows", () => Numbers.Exp(710, Site));
        Stops("(-8) ^ 0.5 is not a real", () => Numbers.Power(-8, 0.5, Site));
        Stops("division by zero", () => Numbers.Power(0.0, -1, Site));
        Stops("1e200 ^ 2 overflows", () => Numbers.Power(1e200, 2, Site));
        Stops("overflows an int", () => Numbers.Floor(9223372036854775808.0, Site));
        Stops("NaN", () => Numbers.Round(double.NaN, Site));
        Stops("division by zero in 1.5 mod 0", () => Numbers.Mod(1.5, 0, Site));
        Stops("division by zero in 1.5 div 0", () => Numbers.Div(1.5, 0, Site));
        Stops("Infinity mod 2", () => Numbers.Mod(double.PositiveInfinity, 2, Site));
        Stops("3 to 1", () => Numbers.Clamp(0, 3, 1, Site));
        Stops("3 to 1", () => Numbers.Clamp(0.0, 3, 1, Site));
    }

    [Fact]
    public void Dividing_by_zero_is_an_absence()
    {
        Assert.True(Stops("division by zero", () => Numbers.Divide(1, 0, Site)).IsAbsence);
        Assert.True(Stops("division by zero", () => Numbers.Divide(new Vec(1, 1), -0.0, Site)).IsAbsence);
    }

    private static void AgreeWithBigIntegers(long a, long b)
    {
        BigInteger big = a;
        Gives(big + b, () => Numbers.Add(a, b, Site));
        Gives(big - b, () => Numbers.Subtract(a, b, Site));
        Gives(big * b, () => Numbers.Multiply(a, b, Site));
        Gives(-big, () => Numbers.Negate(a, Site));
        Gives(BigInteger.Abs(big), () => Numbers.Abs(a, Site));
        if (b == 0)
        {
            Stops("division by zero", () => Numbers.Div(a, b, Site));
            Stops("division by zero", () => Numbers.Mod(a, b, Site));
            return;
        }

        var rest = (big % b + b) % b;
        Gives(rest, () => Numbers.Mod(a, b, Site));
        Gives((big - rest) / b, () => Numbers.Div(a, b, Site));
    }

    private static void Gives(BigInteger exact, Func<long> compute)
    {
        if (exact >= long.MinValue && exact <= long.MaxValue)
        {
            Assert.Equal((long)exact, compute());
        }
        else
        {
            Stops("overflows an int", () => compute());
        }
    }
}
