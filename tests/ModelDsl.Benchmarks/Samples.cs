using System.Globalization;
using ModelDsl.Benchmarks.Measuring;
using ModelDsl.Cli.Loading;

namespace ModelDsl.Benchmarks;

/// <summary>The models of the samples folder, embedded at build time.</summary>
internal static class Samples
{
    public static string TextOf(string sample)
    {
        using var reader = new StreamReader(typeof(Samples).Assembly.GetManifestResourceStream($"{sample}.mars")!);
        return reader.ReadToEnd();
    }

    public static LoadedModel Compile(string sample, bool inTurn = false) => new ModelLoader().Load(
        inTurn ? Replace(TextOf(sample), "on tick {", "on tick in turn {") : TextOf(sample), $"{sample}.mars");

    public static Simulation With(this Simulation simulation, Dictionary<string, double> parameters)
    {
        foreach (var (name, value) in parameters)
        {
            simulation.SetParameter(name, double.IsInteger(value) ? (long)value : (object)value);
        }

        return simulation;
    }

    /// <summary>A numeric statistic; NaN if it has no value.</summary>
    public static double Read(this Simulation simulation, string statistic) =>
        Convert.ToDouble(simulation.ReadStatistic(statistic).Value ?? double.NaN, CultureInfo.InvariantCulture);

    /// <summary>Fails where the sample has changed, so that another model is never measured by mistake.</summary>
    public static string Replace(string text, string part, string replacement) => text.Contains(part, StringComparison.Ordinal)
        ? text.Replace(part, replacement, StringComparison.Ordinal)
        : throw new BenchmarkException($"The sample no longer contains '{part}'.");
}
