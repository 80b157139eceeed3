using ModelDsl.Data.Output.Report;
using ModelDsl.Experiments;

namespace ModelDsl.Cli.Experimenting;

/// <summary>Values with intervals along a number line.</summary>
/// <param name="IsJoined">Whether a line runs through the marks, in the order of x.</param>
internal sealed record Curve(string Label, IReadOnlyList<(double X, Estimate Y)> Marks, bool IsJoined, bool HasDots = true);

/// <summary>Draws the two kinds of chart in an experiment's report, each as a card.</summary>
internal sealed class ExperimentCharts(Html html)
{
    public const int Colours = 6;
    public const int MostRows = 30;

    public const string Css = """
        .charts { display: grid; gap: 16px; grid-template-columns: repeat(auto-fit, minmax(min(100%, 420px), 1fr)) }
        .charts + .card { margin-top: 16px } .rows .plot { flex: 1 0 var(--height) } .rows .rule { display: none }
        .dot { stroke-width: 7 } .fine { stroke-width: 4 } .whisker { stroke-width: 1.5; stroke-opacity: .75 }
        .share { fill: var(--c) } .over { stroke: var(--ink) } .zero { stroke: var(--soft); stroke-width: 1 }
        """;

    private const int MostMarks = 1000;
    private const int LongestLabel = 28;

    public void Curves(string title, string xTitle, string yTitle, IReadOnlyList<Curve> curves)
    {
        var drawn = curves.Select(curve => curve with { Marks = Thinned(curve.Marks) }).ToList();
        var marks = drawn.SelectMany(curve => curve.Marks).ToList();
        Open(title, curves.Select(curve => curve.Label).ToList(), rows: 0);
        if (marks.Count > 0)
        {
            var x = Over(xTitle, marks.ConvertAll(mark => mark.X), marks.TrueForAll(mark => double.IsInteger(mark.X)));
            var y = Over(yTitle, [.. marks.SelectMany(mark => Extent(mark.Y))], whole: false);
            Plot.Draw(html, x, y, () =>
            {
                foreach (var (colour, curve) in drawn.Index())
                {
                    var (dot, ranged) = (marks.Count > 150 ? "fine" : "dot", curve.Marks.Where(mark => HasInterval(mark.Y)));
                    Path(colour, "whisker", ranged.Select(mark => Stroke(At(mark.X, mark.Y.Low), At(mark.X, mark.Y.High))));
                    var line = curve.Marks.Select(mark => At(mark.X, mark.Y.Mean)).ToList();
                    Path(colour, "", curve.IsJoined ? line.Zip(line.Skip(1), Stroke) : []);
                    Path(colour, dot, curve.HasDots ? line.Select(place => Stroke(place, place)) : []);
                }
            });

            Vec At(double across, double up) => new(x.Percent(across), 100 - y.Percent(up));
        }

        Close(marks.Count == 0 ? "There are no values."
            : curves.Any(curve => curve.Marks.Count > MostMarks) ? $"At most {MostMarks} points of each set are drawn."
            : null);
    }

    /// <param name="keys">The names of the estimates in each row.</param>
    /// <param name="asBars">Bars from zero, or else dots.</param>
    public void Rows(
        string title, string xTitle, IReadOnlyList<string> keys, IReadOnlyList<(string Label, Estimate[] Values)> all,
        bool asBars,
        bool showsZero)
    {
        var rows = all.Take(MostRows).ToList();
        var extents = rows.SelectMany(row => row.Values).Where(IsDrawable).SelectMany(Extent).ToList();
        Open(title, keys, rows.Count * keys.Count);
        if (extents.Count > 0)
        {
            var x = Over(xTitle, showsZero ? [0, .. extents] : extents, whole: false);
            var y = new Axis("", 0, rows.Count,
                [.. rows.Select((row, index) => (rows.Count - index - 0.5, Shortened(row.Label)))]);
            Plot.Draw(html, x, y, () =>
            {
                Path(0, "zero", showsZero ? [Stroke(new(x.Percent(0), 0), new(x.Percent(0), 100))] : []);
                var thickness = 70.0 / rows.Count / keys.Count;
                foreach (var (index, row) in rows.Index())
                {
                    foreach (var (colour, value) in row.Values.Index().Where(pair => IsDrawable(pair.Item)))
                    {
                        DrawMark(x, ((index + 0.15) * 100 / rows.Count) + (colour * thickness), thickness, colour, value, asBars);
                    }
                }
            });
        }

        Close(extents.Count == 0 ? "There are no values."
            : all.Count > MostRows ? $"The first {MostRows} of {all.Count} are drawn." : null);
    }

    private static bool IsDrawable(Estimate value) => Shown.Drawable(value.Mean) is not null;

    private static bool HasInterval(Estimate value) => Shown.Drawable(value.Margin) > 0;

    private static double[] Extent(Estimate value) => HasInterval(value) ? [value.Low, value.High] : [value.Mean];

    private static Axis Over(string title, List<double> values, bool whole) =>
        Axis.Over(title, values.Min(), values.Max(), true, whole);

    private static string Shortened(string label) => label.Length > LongestLabel ? label[..(LongestLabel - 1)] + "…" : label;

    private static string Stroke(Vec from, Vec to) =>
        FormattableString.Invariant($"M{from.X:0.##} {from.Y:0.##}L{to.X:0.##} {to.Y:0.##}");

    private static List<(double X, Estimate Y)> Thinned(IReadOnlyList<(double X, Estimate Y)> marks) =>
    [
        .. marks.Where(mark => IsDrawable(mark.Y) && Shown.Drawable(mark.X) is not null)
            .OrderBy(mark => mark.X)
            .Where((_, index) => index % ((marks.Count + MostMarks - 1) / MostMarks) == 0),
    ];

    private void DrawMark(Axis x, double top, double thickness, int colour, Estimate value, bool asBar)
    {
        var (at, zero, middle) = (x.Percent(value.Mean), x.Percent(0), top + (thickness / 2));
        if (asBar)
        {
            html.Add($"<rect class=\"share c{colour}\" x=\"{Math.Min(at, zero):0.##}\" width=\"{Math.Abs(at - zero):0.##}\"");
            html.Add($" y=\"{top:0.##}\" height=\"{thickness * 0.92:0.##}\"/>");
        }

        Path(
            colour,
            asBar ? "whisker over" : "whisker",
            HasInterval(value) ? [Stroke(new(x.Percent(value.Low), middle), new(x.Percent(value.High), middle))] : []);
        Path(colour, "dot", asBar ? [] : [Stroke(new(at, middle), new(at, middle))]);
    }

    private void Path(int colour, string style, IEnumerable<string> strokes)
    {
        if (string.Concat(strokes) is [_, ..] path)
        {
            html.Add($"<path class=\"line c{colour % Colours} {style}\" d=\"{path}\"/>\n");
        }
    }

    private void Open(string title, IReadOnlyList<string> keys, int rows)
    {
        html.Add($"<section class=\"card{(rows > 0 ? " rows" : "")}\" style=\"--height:{16 + (rows * 22)}px\"><h3>{title}</h3>");
        html.Add($"<p class=\"note\">");
        foreach (var (colour, key) in keys.Index().Where(key => key.Item.Length > 0))
        {
            html.Add($"<span class=\"key c{colour % Colours}\"><i></i>{key}</span>");
        }

        html.Add($"</p>\n");
    }

    private void Close(string? note) => html.Add($"<p class=\"note\">{note}</p></section>\n");
}
