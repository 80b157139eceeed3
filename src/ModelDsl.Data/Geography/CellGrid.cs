using System.Runtime.CompilerServices;

namespace ModelDsl.Data.Geography;

/// <summary>Equal cells over a box of positive size, numbered row by row from the south-west.</summary>
internal readonly struct CellGrid(Box bounds, int side)
{
    private readonly double columnsPerMetre = side / bounds.Width;
    private readonly double rowsPerMetre = side / bounds.Height;

    public Box Bounds { get; } = bounds;

    public int Side { get; } = side;

    public Vec CellSize => new(Bounds.Width / Side, Bounds.Height / Side);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Column(double x) => Math.Clamp((int)((x - Bounds.MinX) * columnsPerMetre), 0, Side - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Row(double y) => Math.Clamp((int)((y - Bounds.MinY) * rowsPerMetre), 0, Side - 1);

    public Vec Centre(int column, int row) => Bounds.Min + new Vec((column + 0.5) * CellSize.X, (row + 0.5) * CellSize.Y);
}
