using System.Numerics;

namespace ModelDsl.Data.Rasters;

/// <summary>The values of a grid in the order of its file. NaN means no data.</summary>
internal abstract class CellValues
{
    public abstract double this[int index] { get; }
}

/// <summary>Keeps the file's own type of number, so that a grid takes no more memory than its values.</summary>
internal sealed class CellValues<T>(T[] values, double noData = double.NaN) : CellValues
    where T : struct, INumberBase<T>
{
    public override double this[int index] =>
        double.CreateTruncating(values[index]) is var value && value != noData ? value : double.NaN;
}

/// <summary>Values that have no data where a mask or an alpha band is zero.</summary>
internal sealed class MaskedValues(CellValues values, CellValues mask) : CellValues
{
    public override double this[int index] => mask[index] == 0 ? double.NaN : values[index];
}
