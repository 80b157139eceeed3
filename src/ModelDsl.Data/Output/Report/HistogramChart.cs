using ModelDsl.CompilerServices;
using ModelDsl.Data.Output.Records;

namespace ModelDsl.Data.Output.Report;

/// <summary>The last sample as bars, and the first as an outline over them.</summary>
internal sealed class HistogramChart(RecordPlan plan) : Chart(plan)
{
    private const int MaxBars = 128;

    private Sample arriving = new();
    private Sample first = new();
    private Sample last = new();

    public override void WriteRow(Moment moment, ReadOnlySpan<object?> values)
    {
        if ((Shown.Drawable(values[0]), Shown.Drawable(values[1]), Shown.Drawable(values[2])) is ({ } from, { } to, { } count))
        {
            arriving.Add(new(from, to, count, 1));
        }
    }

    protected override void KeepSample() => (first, last, arriving) = (Samples == 1 ? arriving : first, arriving, new());

    protected override void Write(StateWriter writer) => Array.ForEach([first, last], sample =>
        writer.WriteList(sample.Bars, bar => writer.WriteAll([bar.From, bar.To, bar.Count, bar.Bins])));

    protected override void Read(StateReader reader) => Array.ForEach([first, last], sample =>
        sample.Bars.AddRange(
            reader.ReadList(reader.ReadAll<double>).Select(bar => new Bar(bar[0], bar[1], bar[2], (int)bar[3]))));

    protected override void DrawSamples(Html html)
    {
        List<Bar> all = [.. first.Bars, .. last.Bars];
        if (all.Count == 0)
        {
            html.Add($"<p class=\"note\">Nothing was counted in the first or the last sample.</p>");
            return;
        }

        html.Add($"<p class=\"note\">");
        if (Samples > 1)
        {
            html.Add($"<span class=\"key\"><i class=\"earlier\"></i>{TimeOf(First)}</span> ");
        }

        html.Add($"<span class=\"key\"><i class=\"c0\"></i>{TimeOf(Last)}</span></p>");
        var isJoined = all.Exists(bar => bar.Bins > 1);
        var title = Shown.Titled(Plan.Record.Name, Plan.Record.Columns[0].Unit);
        var x = Axis.Over(title, all.Min(bar => bar.From), all.Max(bar => bar.To), widen: false);
        var y = Axis.Over(
            isJoined ? "count in a bin, averaged over neighbours" : "count", 0, all.Max(bar => bar.Height), true, !isJoined);
        Plot.Draw(html, x, y, () => DrawBars(html, x, y));
    }

    private void DrawBars(Html html, Axis x, Axis y)
    {
        foreach (var bar in last.Bars.Where(bar => bar.Count > 0))
        {
            var (left, width, height) = (x.Percent(bar.From), x.Percent(bar.To) - x.Percent(bar.From), y.Percent(bar.Height));
            html.Add($"<rect class=\"bar\" x=\"{left + (width * 0.04):0.###}\" width=\"{width * 0.92:0.###}\" ");
            html.Add($"y=\"{100 - height:0.##}\" height=\"{height:0.##}\">");
            html.Add($"<title>{Shown.Number(bar.From)} to {Shown.Number(bar.To)}: {Shown.Number(bar.Count)}</title></rect>\n");
        }

        if (Samples > 1 && first.Bars.Count > 0)
        {
            html.Add($"<path class=\"line earlier\" d=\"M{x.Percent(first.Bars[0].From):0.##} 100");
            first.Bars.ForEach(bar => html.Add($"V{100 - y.Percent(bar.Height):0.##}H{x.Percent(bar.To):0.##}"));
            html.Add($"V100\"/>");
        }
    }

    private readonly record struct Bar(double From, double To, double Count, int Bins)
    {
        public double Height => Count / Bins;

        public Bar Join(Bar next) => new(From, next.To, Count + next.Count, Bins + next.Bins);
    }

    private sealed class Sample
    {
        public List<Bar> Bars { get; private set; } = [];

        public void Add(Bar bin)
        {
            if (Bars.Count == MaxBars && Bars[^1].Bins == Bars[0].Bins)
            {
                Bars = [.. Bars.Chunk(2).Select(pair => pair[0].Join(pair[1]))];
            }

            if (Bars.Count > 0 && Bars[^1].Bins < Bars[0].Bins)
            {
                Bars[^1] = Bars[^1].Join(bin);
            }
            else
            {
                Bars.Add(bin);
            }
        }
    }
}
