using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

/// <summary>A search of one of a table's indexes, which goes by its number among them.</summary>
internal readonly record struct Circle(int Index, Vec Centre, double Radius)
{
    public const int PackedLength = 4;

    public long[] Packed => [Index, .. Array.ConvertAll([Centre.X, Centre.Y, Radius], BitConverter.DoubleToInt64Bits)];

    public static Circle Unpack(ReadOnlySpan<long> packed) => new(
        (int)packed[0], new Vec(BitConverter.Int64BitsToDouble(packed[1]), BitConverter.Int64BitsToDouble(packed[2])),
        BitConverter.Int64BitsToDouble(packed[3]));
}

/// <summary>
/// The agents and places that some code has looked at, for all processes to borrow before they run it again. It only saves
/// exchanges: whatever else the code then needs is borrowed on the spot.
/// </summary>
internal sealed class Footprint
{
    // By then others have been taken, so a search goes further.
    private const double Widening = 2;

    /// <summary>A table's number and an id, or the complement of that number and a circle.</summary>
    public List<long> Packed { get; } = [];

    public static void Borrow(Engine engine, long[] packed)
    {
        var ids = Array.ConvertAll(engine.Tables, _ => new List<long>());
        var circles = Array.ConvertAll(engine.Tables, _ => new List<Circle>());
        for (var at = 0; at < packed.Length; at += packed[at] >= 0 ? 2 : 1 + Circle.PackedLength)
        {
            if (packed[at] >= 0)
            {
                ids[packed[at]].Add(packed[at + 1]);
            }
            else
            {
                circles[~packed[at]].Add(Circle.Unpack(packed.AsSpan(at + 1)));
            }
        }

        foreach (var table in engine.Tables.Where(table => ids[table.Index].Count + circles[table.Index].Count > 0))
        {
            table.Partition!.Loans.BorrowMany(ids[table.Index], circles[table.Index]);
        }
    }

    public void Add(RowTable table, long id) => Packed.AddRange(table.Index, id);

    public void Add(RowTable table, Circle circle)
    {
        // Any other search finds nothing, or is a fault.
        if (circle.Radius >= 0 && Math.Abs(circle.Centre.X) + Math.Abs(circle.Centre.Y) < 1e15)
        {
            Packed.AddRange([~table.Index, .. (circle with { Radius = Widening * circle.Radius }).Packed]);
        }
    }
}
