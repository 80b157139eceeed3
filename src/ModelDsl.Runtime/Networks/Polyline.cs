namespace ModelDsl.CompilerServices;

/// <summary>The shape of an edge that was made from a line. Consecutive points differ.</summary>
internal sealed class Polyline
{
    private readonly Vec[] _points;
    private readonly double[] _offsets;

    public Polyline(Vec[] points)
    {
        _points = points;
        _offsets = new double[points.Length];
        for (var i = 1; i < points.Length; i++)
        {
            _offsets[i] = _offsets[i - 1] + (points[i] - points[i - 1]).Length;
        }
    }

    public double Length => _offsets[^1];

    public ReadOnlySpan<Vec> Points => _points;

    public Vec PointAt(double offset)
    {
        var index = _offsets.AsSpan().BinarySearch(Math.Clamp(offset, 0, Length));
        if (index >= 0)
        {
            return _points[index];
        }

        var (before, after) = (~index - 1, ~index);
        var share = (offset - _offsets[before]) / (_offsets[after] - _offsets[before]);
        return _points[before] + (_points[after] - _points[before]) * share;
    }
}
