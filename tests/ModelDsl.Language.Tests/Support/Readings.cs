using System.Globalization;

namespace ModelDsl.Language.Tests.Support;

/// <summary>Short ways to read a simulation's statistics.</summary>
internal static class Readings
{
    public static object? Value(this Simulation simulation, string statistic) => simulation.ReadStatistic(statistic).Value;

    public static long Int(this Simulation simulation, string statistic) => Assert.IsType<long>(simulation.Value(statistic));

    public static string Text(this Simulation simulation, string statistic) => Assert.IsType<string>(simulation.Value(statistic));

    public static bool Bool(this Simulation simulation, string statistic) => Assert.IsType<bool>(simulation.Value(statistic));

    /// <summary>An int or a real, in the statistic's declared unit.</summary>
    public static double Real(this Simulation simulation, string statistic) => Convert.ToDouble(
        simulation.Value(statistic) ?? throw new InvalidOperationException($"The statistic {statistic} has no value."),
        CultureInfo.InvariantCulture);
}
