using ModelDsl.CompilerServices;
using ModelDsl.Output;

namespace ModelDsl.Experiments;

/// <summary>Reads a record at a target's times, which ascend, on a straight line between the samples on both sides.</summary>
internal sealed class SeriesReader(Target target) : IRunObserver
{
    private (double Time, double Value) _last = (0, double.NaN);
    private int _next;

    public double[] Values { get; } = [.. target.Observed.Select(_ => double.NaN)];

    public void WriteRow(RecordInfo record, double time, ReadOnlySpan<object?> values)
    {
        if (record.Name != target.Name)
        {
            return;
        }

        var (value, rounding) = (LocalRunner.NumberOf(values[0]), time * 1e-12);
        for (; _next < Values.Length && target.Times![_next] is var wanted && wanted <= time + rounding; _next++)
        {
            Values[_next] = wanted >= time - rounding
                ? value
                : _last.Value + ((value - _last.Value) * (wanted - _last.Time) / (time - _last.Time));
        }

        _last = (time, value);
    }

    public void WriteHeatmap(RecordInfo record, double time, Heatmap map)
    {
    }

    public void EndSample(RecordInfo record, double time)
    {
    }
}
