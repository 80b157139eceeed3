namespace ModelDsl.CompilerServices;

/// <summary>
/// The mean, least and greatest of a value that holds from each sample to the next. Times of absence do not count.
/// </summary>
public sealed class OverTime(Clock clock) : IStored
{
    private double _value = double.NaN;
    private long _since;
    private double _area;
    private long _duration;

    /// <summary>NaN while there has been no value, as are the others.</summary>
    public double Min { get; private set; } = double.NaN;

    public double Max { get; private set; } = double.NaN;

    /// <summary>Before any time has passed, this is the value itself.</summary>
    public double Mean
    {
        get
        {
            var open = double.IsNaN(_value) ? 0 : clock.Granules - _since;
            return _duration + open == 0 ? _value : (_area + (open == 0 ? 0 : _value * open)) / (_duration + open);
        }
    }

    /// <summary>For how long there has been a value, as rules see durations.</summary>
    public double Span => clock.SecondsOf(_duration + (double.IsNaN(_value) ? 0 : clock.Granules - _since));

    /// <param name="value">NaN for none.</param>
    public void Sample(double value)
    {
        if (value.Equals(_value))
        {
            return;
        }

        if (!double.IsNaN(_value))
        {
            _area += _value * (clock.Granules - _since);
            _duration += clock.Granules - _since;
        }

        (_value, _since, Min, Max) = (value, clock.Granules, double.MinNumber(Min, value), double.MaxNumber(Max, value));
    }

    /// <summary>Forgets the past. The value that holds now goes on holding.</summary>
    internal void Reset() => (_since, _area, _duration, Min, Max) = (clock.Granules, 0, 0, _value, _value);

    void IStored.Write(StateWriter writer)
    {
        writer.WriteAll([_value, _area, Min, Max]);
        writer.WriteAll([_since, _duration]);
    }

    void IStored.Read(StateReader reader)
    {
        var (reals, times) = (reader.ReadAll<double>(), reader.ReadAll<long>());
        (_value, _area, Min, Max, _since, _duration) = (reals[0], reals[1], reals[2], reals[3], times[0], times[1]);
    }
}
