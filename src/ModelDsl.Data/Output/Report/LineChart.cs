using ModelDsl.CompilerServices;
using ModelDsl.Data.Output.Records;

namespace ModelDsl.Data.Output.Report;

internal sealed class LineChart(RecordPlan plan) : Chart(plan)
{
    private readonly Trace[] traces = [.. plan.Record.Columns.Select(_ => new Trace())];
    private readonly object?[] latest = new object?[plan.Record.Columns.Count];

    // A lone value takes one line, and beside a chart would leave a gap.
    protected override bool IsWide => Samples <= 1;

    public override void WriteRow(Moment moment, ReadOnlySpan<object?> values) => values.CopyTo(latest);

    protected override void KeepSample()
    {
        for (var column = 0; column < traces.Length; column++)
        {
            traces[column].Add(Last.Time, Shown.Drawable(latest[column]));
        }
    }

    protected override void Write(StateWriter writer)
    {
        Array.ForEach(latest, writer.WriteCell);
        Array.ForEach(traces, trace => trace.Write(writer));
    }

    protected override void Read(StateReader reader)
    {
        Array.ConvertAll(latest, _ => reader.ReadCell()).CopyTo(latest, 0);
        Array.ForEach(traces, trace => trace.Read(reader));
    }

    protected override void DrawSamples(Html html)
    {
        foreach (var (column, trace, value) in Plan.Record.Columns.Zip(traces, latest))
        {
            html.Add($"<p class=\"note\">{(traces.Length > 1 ? column.Name + ": " : "")}");
            html.Add($"<b>{Shown.Quantity(value, column.Unit)}</b> at {TimeOf(Last)}</p>");
            var heights = trace.Points.OfType<Vec>().Select(point => point.Y).ToList();
            if (Samples > 1 && heights.Count > 0)
            {
                var (min, max) = (heights.Min(), heights.Max());
                var x = Axis.OverTime(First, Last, Plan.TimeUnit);
                var y = Axis.Over(
                    Shown.Titled(column.Name, column.Unit),
                    min > 0 && min < max / 2 ? 0 : min, max, true, column.Kind != ValueKind.Real);
                Plot.Draw(html, x, y, () => DrawLine(html, trace, x, y));
            }
        }
    }

    private static void DrawLine(Html html, Trace trace, Axis x, Axis y)
    {
        html.Add($"<path class=\"line\" d=\"");
        Vec? previous = null;
        foreach (var next in trace.Points)
        {
            if (next is { } point && next != previous)
            {
                // "h0" makes a dot of a value between two gaps.
                var (command, end) = previous is null ? ("M", "h0") : ("L", "");
                html.Add($"{command}{x.Percent(point.X):0.##} {100 - y.Percent(point.Y):0.##}{end}");
            }

            previous = next;
        }

        html.Add($"\"/>");
    }
}
