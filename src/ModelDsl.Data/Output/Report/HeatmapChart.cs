using ModelDsl.CompilerServices;
using ModelDsl.Data.Output.Records;

namespace ModelDsl.Data.Output.Report;

/// <summary>Up to five maps spread over the run, on one scale.</summary>
internal sealed class HeatmapChart(RecordPlan plan) : Chart(plan)
{
    private const int MaxSide = 120;
    private const int Shades = 8;
    private const int MaxEarlierFrames = 4;

    private List<Frame> frames = [];
    private Frame? last;
    private long stride = 1;

    protected override bool IsWide => Samples > 2;

    public override void WriteRow(Moment moment, ReadOnlySpan<object?> values)
    {
    }

    public void Add(Moment moment, Heatmap map)
    {
        if (last is not null && (Samples - 1) % stride == 0)
        {
            frames.Add(last);
            if (frames.Count > MaxEarlierFrames)
            {
                (frames, stride) = ([.. frames.Where((_, index) => index % 2 == 0)], stride * 2);
            }
        }

        last = Shrink(moment, map);
    }

    protected override void Write(StateWriter writer)
    {
        writer.Write(stride);
        writer.WriteList<Frame>(last is null ? [] : [.. frames, last], frame =>
        {
            writer.WriteMoment(frame.Moment);
            writer.Write(frame.Map.LowerLeft);
            writer.Write(frame.Map.CellSize);
            writer.Write(frame.Map.Columns);
            writer.Write(frame.Map.Rows);
            writer.WriteAll(frame.Map.Values);
            writer.Write(frame.Block);
            writer.Write(frame.IsInMetres);
        });
    }

    protected override void Read(StateReader reader)
    {
        stride = reader.Read<long>();
        var all = reader.ReadList(() => new Frame(
            reader.ReadMoment(),
            new(
                reader.Read<Vec>(), reader.Read<double>(), reader.Read<int>(), reader.Read<int>(),
                reader.ReadAll<double>(), Projection: null),
            reader.Read<int>(),
            reader.Read<bool>()));
        (frames, last) = ([.. all.SkipLast(1)], all.LastOrDefault());
    }

    protected override void DrawSamples(Html html)
    {
        if (last is null)
        {
            return;
        }

        List<Frame> all = [.. frames, last];
        var values = all.SelectMany(frame => frame.Map.Values).Select(value => Shown.Drawable(value) ?? 0).Append(0).ToList();
        var (min, max) = (-RoundUp(-values.Min()), RoundUp(values.Max()));
        var (unit, lengthUnit) = (Plan.Record.Columns[0].Unit, last.IsInMetres ? "m" : null);
        html.Add($"<p class=\"note\">{Shown.Titled("Sum", unit)} ");
        html.Add($"in cells of {Plot.Length(last.Map.CellSize / last.Block, lengthUnit)}");
        html.Add($"{(last.Block > 1 ? $", averaged over {last.Block} by {last.Block} cells" : "")}");
        html.Add($". Cells with zero are blank.</p>");
        html.Add($"<div class=\"maps\" style=\"--count:{all.Count};--ratio:{(double)last.Map.Columns / last.Map.Rows:0.####}\">");
        all.ForEach(frame => DrawFrame(html, frame, min, max, lengthUnit));
        html.Add($"</div>");
        if (max > min)
        {
            html.Add($"<div class=\"legend\"><div>");
            Enumerable.Range(0, Shades).ToList().ForEach(shade => html.Add($"<i class=\"h{shade}\"></i>"));
            html.Add($"</div><p class=\"axis\"><span>{Shown.Number(min, 3)}</span>");
            html.Add($"<span>{Shown.Number((min + max) / 2, 3)}</span>");
            html.Add($"<span>{Shown.Number(max, 3)} {unit}</span></p></div>");
        }
    }

    // To two digits, for a legend that is easy to read.
    private static double RoundUp(double size)
    {
        var step = Math.Pow(10, Math.Floor(Math.Log10(size)) - 1);
        return size > 1e-290 ? Math.Max(size, Math.Ceiling(size / step) * step) : size;
    }

    private static Frame Shrink(Moment moment, Heatmap map)
    {
        var block = (Math.Max(map.Columns, map.Rows) + MaxSide - 1) / MaxSide;
        var (columns, rows) = ((map.Columns + block - 1) / block, (map.Rows + block - 1) / block);
        var means = new double[columns * rows];
        for (var row = 0; row < map.Rows; row++)
        {
            for (var column = 0; column < map.Columns; column++)
            {
                var (x, y) = (column / block, row / block);
                var cells = (double)Math.Min(block, map.Columns - (x * block)) * Math.Min(block, map.Rows - (y * block));
                means[(y * columns) + x] += map.Values[(row * map.Columns) + column] / cells;
            }
        }

        var shrunk = map with { CellSize = map.CellSize * block, Columns = columns, Rows = rows, Values = means };
        return new(moment, shrunk, block, map.Projection is not null);
    }

    private void DrawFrame(Html html, Frame frame, double min, double max, string? lengthUnit)
    {
        var map = frame.Map;
        var shades = Array.ConvertAll(map.Values, value => Shown.Drawable(value) is { } drawn and not 0
            ? Math.Min(Shades - 1, (int)((drawn - min) / (max - min) * Shades))
            : -1);
        html.Add($"<figure><figcaption>{TimeOf(frame.Moment)}</figcaption>");
        html.Add($"<svg class=\"map cells\" viewBox=\"0 -0.5 {map.Columns} {map.Rows}\" role=\"img\" aria-label=\"Heat map\">");
        foreach (var shade in shades.Where(shade => shade >= 0).Distinct().Order())
        {
            html.Add($"<path class=\"h{shade}\" d=\"");
            for (var cell = 0; cell < shades.Length; cell++)
            {
                if (shades[cell] == shade)
                {
                    var (row, column) = Math.DivRem(cell, map.Columns);
                    var run = shades.AsSpan(cell, map.Columns - column).IndexOfAnyExcept(shade) is > 0 and var n
                        ? n
                        : map.Columns - column;
                    html.Add($"M{column} {map.Rows - 1 - row}h{run}");
                    cell += run - 1;
                }
            }

            html.Add($"\"/>\n");
        }

        html.Add($"</svg>");
        Plot.DrawScale(html, map.Columns * map.CellSize, lengthUnit);
        html.Add($"</figure>\n");
    }

    /// <param name="Block">How many of the record's cells lie along one side of a cell of this map.</param>
    private sealed record Frame(Moment Moment, Heatmap Map, int Block, bool IsInMetres);
}
