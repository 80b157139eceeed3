using ModelDsl.Compiler.Semantics;
using static ModelDsl.Compiler.Tests.Semantics.Binding;

namespace ModelDsl.Compiler.Tests.Semantics;

public class UnitTests
{
    [Theory]
    [InlineData("20 cm", "cm", 0.2)]
    [InlineData("36 km/h", "km/h", 10)]
    [InlineData("1 km + 500 m", "km", 1_500)]
    [InlineData("6 km/h * 30 min", "km", 3_000)]
    [InlineData("2 km * 3 m", "km^2", 6_000)]
    [InlineData("2 kg/m^2 * 1 ha", "kg", 20_000)]
    [InlineData("1 km / 1 m", "real", 1_000)]
    [InlineData("10 percent * 5 t", "t", 500)]
    [InlineData("2 * 90 deg", "deg", Math.PI)]
    [InlineData("3 L/ha / 2", "L/ha", 1.5e-7)]
    [InlineData("1 per year", "1/year", 1 / (365.25 * 86_400))]
    [InlineData("sqrt(4 km^2)", "km", 2_000)]
    [InlineData("sqrt(1 ha)", "m", 100)]
    [InlineData("(8 m^3) ^ (1 / 3)", "m", 2)]
    [InlineData("(2 s) ^ -2", "1/s^2", 0.25)]
    [InlineData("2 kg * 3 m/s^2", "N", 6)]
    [InlineData("2 kW * 1 h", "kW*h", 7.2e6)]
    [InlineData("max(1 h, 1 day)", "h", 86_400)]
    [InlineData("-7 m mod 2 m", "m", 1)]
    [InlineData("1 week div 2 day", "int", 3)]
    [InlineData("2 acre", "acre", 8_093.72)]
    [InlineData("3 EUR/kg * 2 t", "EUR", 6_000)]
    [InlineData("7 / 2", "real", 3.5)]
    [InlineData("-7 div 2", "int", -4)]
    [InlineData("2 ^ 10", "int", 1_024)]
    [InlineData("2 ^ -1", "real", 0.5)]
    public void Arithmetic_gives_the_value_in_SI_and_a_readable_unit(string expression, string unit, double si)
    {
        var constant = Bind($"unit EUR; unit acre = 4046.86 m^2; let x = {expression}").Parameters.Single();
        Assert.Equal(unit, constant.Type.Written());
        Assert.Equal(1, ConstantEvaluator.ForEveryRun().Number(constant.Default)!.Value / si, 12);
    }

    [Theory]
    [InlineData("mean(a.size for a in A)", "cm")]
    [InlineData("sum(a.size for a in A) * 2", "cm")]
    [InlineData("max(a.size for a in A) ?? 0 m", "cm")]
    [InlineData("timeMean(sum(a.size for a in A))", "cm")]
    [InlineData("mean(a.id for a in A)", "real")]
    [InlineData("first(a.size for a in A)", "cm?")]
    [InlineData("now", "min")]
    public void Statistic_is_shown_in_its_expressions_unit(string expression, string unit) => Assert.Equal(
        unit, Bind($"time discrete in min; agent A {{ size: cm }}; statistic s = {expression}").Statistics[0].Type.Written());

    [Theory]
    [InlineData("time discrete in h", 1, 1)]
    [InlineData("time continuous", 1_000_000, 1)]
    [InlineData("time continuous in h granularity 1 ms", 3_600_000, 1)]
    [InlineData("time continuous in s granularity 1 min", 1, 60)]
    [InlineData("time continuous in min granularity 7 s", 60, 7)]
    public void Granule_is_an_exact_fraction_of_the_unit(string declaration, long granules, long units)
    {
        var time = Bind(declaration).Time;
        Assert.Equal((granules, units), (time.GranulesPerUnit, time.UnitsPerGranule));
    }
}
