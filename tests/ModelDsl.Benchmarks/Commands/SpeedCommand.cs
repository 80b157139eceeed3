using System.CommandLine;
using ModelDsl.Benchmarks.Measuring;

namespace ModelDsl.Benchmarks.Commands;

internal sealed class SpeedCommand : BenchmarkCommand
{
    private readonly Argument<string[]> _rows = new("ROW") { Description = "All rows by default." };
    private readonly Option<string[]> _externals = new("--external")
    {
        HelpName = "NAME=COMMAND",
        Description = "A program to compare with. {row}, {runs} and {warmup} are filled in. Its last line holds " +
            "wall=MILLISECONDS, the median; for a row that it lacks it prints nothing.",
    };

    private readonly Option<int> _runs;
    private readonly Option<double> _warmUp;

    public SpeedCommand()
        : base("speed", "Times set-up and all steps of the samples, warm and in process, in turn with hand-tuned C#.")
    {
        Add(_rows.AcceptOnlyFromAmong([.. Row.All.Select(row => row.Name)]));
        Add(_externals);
        _runs = AddCount("--runs", "Seeds for each row, in place of the row's own number.");
        _warmUp = AddWarmUp();
    }

    protected override void Measure(ParseResult arguments)
    {
        var chosen = arguments.GetValue(_rows) ?? [];
        var externals = Array.ConvertAll(arguments.GetValue(_externals) ?? [], ExternalContender.Parse);
        var warmUp = arguments.GetValue(_warmUp);
        string[] others = ["baseline", .. externals.Select(external => external.Name)];
        var ratios = Array.ConvertAll(others, _ => new List<double>());

        Console.WriteLine("Milliseconds: the median over seeds, and the minimum in brackets.");
        Report.Table(["Row", "ModelDsl", .. others.SelectMany(name => new[] { name, $"ModelDsl / {name}" })]);
        foreach (var row in Row.All.Where(row => chosen.Length == 0 || chosen.Contains(row.Name)))
        {
            var runs = arguments.GetValue(_runs) is > 0 and var given ? given : row.Runs;
            var model = row.Compile();
            var timings = Timing.InTurn(runs, warmUp, seed => row.Run(model, seed), seed => row.RunBaseline(seed));
            List<string> cells =
                [row.Name, $"{timings[0]}", $"{timings[1]}", Compare(timings[0].Median / timings[1].Median, ratios[0])];
            foreach (var (index, external) in externals.Index())
            {
                cells.AddRange(external.Measure(row.Name, runs, warmUp) is { } median
                    ? [Timing.Format(median), Compare(timings[0].Median / median, ratios[index + 1])]
                    : ["", ""]);
            }

            Report.Line(cells);
        }

        Report.Line(["geometric mean", "", .. ratios.SelectMany(column => new[] { "", GeometricMean(column) })]);
    }

    private static string Compare(double ratio, List<double> column)
    {
        column.Add(ratio);
        return Format(ratio);
    }

    private static string GeometricMean(List<double> ratios) =>
        ratios.Count == 0 ? "" : Format(Math.Exp(ratios.Average(Math.Log)));

    private static string Format(double ratio) => ratio < 0.5 ? $"{ratio:F3} (1/{1 / ratio:F1})" : $"{ratio:F2}";
}
