namespace ModelDsl.CompilerServices;

/// <summary>A summary of the cells that have data. Without any, the mean and the extremes are NaN.</summary>
public readonly record struct ZonalStatistics(long Count, double Sum, double Min, double Max)
{
    public double Mean => Sum / Count;

    internal static ZonalStatistics None => new(0, 0, double.NaN, double.NaN);

    internal ZonalStatistics With(double value) =>
        double.IsNaN(value) ? this : new(Count + 1, Sum + value, double.MinNumber(Min, value), double.MaxNumber(Max, value));
}
