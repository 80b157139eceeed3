using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>A summary of the values added so far, in constant memory. What needs more values than there are is NaN.</summary>
public sealed class Tally : IHashable, IStored
{
    private double _min = double.PositiveInfinity;
    private double _max = double.NegativeInfinity;

    // Deviations are measured from the first value, so a small spread about a large mean does not cancel away.
    private double _origin;
    private double _deviations;
    private double _squaredDeviations;

    public long Count { get; private set; }

    public double Sum { get; private set; }

    public double Mean => Count > 0 ? Math.Clamp(Sum / Count, _min, _max) : double.NaN;

    public double Min => Count > 0 ? _min : double.NaN;

    public double Max => Count > 0 ? _max : double.NaN;

    /// <summary>Of a sample: divided by one less than the count.</summary>
    public double Variance =>
        Count > 1 ? Math.Max(_squaredDeviations - _deviations * (_deviations / Count), 0) / (Count - 1) : double.NaN;

    public double Sd => Math.Sqrt(Variance);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value, int site)
    {
        // One rare branch catches the first value, a new extreme and NaN.
        if (!(value >= _min && value <= _max))
        {
            Widen(value, site);
        }

        var deviation = value - _origin;
        _deviations += deviation;
        _squaredDeviations += deviation * deviation;
        Sum += value;
        Count++;
    }

    internal void Reset() => (Count, Sum, _min, _max, _origin, _deviations, _squaredDeviations) =
        (0, 0, double.PositiveInfinity, double.NegativeInfinity, 0, 0, 0);

    void IStored.Write(StateWriter writer)
    {
        writer.Write(Count);
        writer.WriteAll([Sum, _min, _max, _origin, _deviations, _squaredDeviations]);
    }

    void IStored.Read(StateReader reader)
    {
        Count = reader.Read<long>();
        var reals = reader.ReadAll<double>();
        (Sum, _min, _max, _origin, _deviations, _squaredDeviations) =
            (reals[0], reals[1], reals[2], reals[3], reals[4], reals[5]);
    }

    public void Hash(ref StateHasher hasher)
    {
        hasher.Add(Count);
        foreach (var part in (ReadOnlySpan<double>)[Sum, _min, _max, _origin, _deviations, _squaredDeviations])
        {
            hasher.Add(part);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Widen(double value, int site)
    {
        if (!double.IsFinite(value))
        {
            ValueFault.OfReals(site, "a tally takes finite numbers, but got {0}", value);
        }

        _origin = Count == 0 ? value : _origin;
        _min = Math.Min(_min, value);
        _max = Math.Max(_max, value);
    }
}
