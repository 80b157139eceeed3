namespace ModelDsl.Benchmarks.Measuring;

/// <summary>The table that sets figures beside what the project aims for.</summary>
internal static class Targets
{
    public static void Table() => Report.Table("Measure", "Figure", "Target", "Verdict");

    public static void AtMost(string measure, double figure, double limit) =>
        Line(measure, $"{figure:#,0.##}", $"at most {limit:#,0.##}", figure <= limit);

    public static void AtLeast(string measure, double figure, double limit) =>
        Line(measure, $"{figure:#,0.##}", $"at least {limit:#,0.##}", figure >= limit);

    public static void Same(string measure, string one, string other) =>
        Line(measure, one == other ? "same" : "different", "same", one == other);

    private static void Line(string measure, string figure, string target, bool isMet) =>
        Report.Line(measure, figure, target, isMet ? "met" : "MISSED");
}
