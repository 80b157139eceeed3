using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ModelDsl.Spreading;

namespace ModelDsl.CompilerServices;

/// <summary>The agents in each cell, as lists that are linked in the order of their rows.</summary>
public sealed class GridIndex(GridPlacement placement, Selection members) : SpatialIndex<int>(placement, members)
{
    private readonly GridSpace _space = placement.Space;
    private readonly RowLists _lists = new();
    private CellMirror[] _mirrors = [];
    private bool _isCrowded;

    internal override long Bytes => _lists.Bytes + _mirrors.Sum(mirror => mirror.Bytes);

    internal GridSpace Space => _space;

    /// <summary>The row in each cell, or -1; null while some cell holds two.</summary>
    internal int[]? SoleOccupants => _lists.Stacked == 0 ? _lists.First : null;

    [MethodImpl(Tuning.Inline)]
    public void Here(Matches found, int cell, int except)
    {
        Prepare();
        found.Count = 0;
        _lists.AppendTo(found, cell, except);
    }

    /// <summary>Finds everyone within the radius but the row <paramref name="except"/>.</summary>
    [MethodImpl(Tuning.Inline)]
    public void Within(Matches found, GridPoint centre, double radius, int except, int site)
    {
        Prepare();
        var window = _space.WindowAround(centre, radius, site);
        Read(found, window.Left, window.Across, window.Bottom, window.Down, except);
    }

    /// <summary>
    /// As <see cref="Within"/>, but where the grid is crowded it gives one row for every cell, with row 0 standing in where
    /// there is nobody to find. Returns how many of those there are.
    /// </summary>
    [MethodImpl(Tuning.Inline)]
    public int WithinOrFiller(Matches found, GridPoint centre, double radius, int except, int site)
    {
        Prepare();
        var window = _space.WindowAround(centre, radius, site);
        if (!(Vector256.IsHardwareAccelerated && _isCrowded && _lists.Stacked == 0 && window.Across <= Vector256<int>.Count
            && _space.IsWithinEdges(window)))
        {
            Read(found, window.Left, window.Across, window.Bottom, window.Down, except);
            return 0;
        }

        found.Reserve(found.Count = window.Across * window.Down);
        ref var cells = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_lists.First), _space.CellOf(window, 0, 0));
        ref var rows = ref MemoryMarshal.GetArrayDataReference(found.Rows);
        var (fillers, excepted, inside) = (0, Vector256.Create(except), (1u << window.Across) - 1);
        for (var line = 0; line < window.Down; line++)
        {
            var occupants = Vector256.LoadUnsafe(ref cells, (uint)(line * _space.Width));
            var isFiller = (occupants >> 31) | Vector256.Equals(occupants, excepted);
            Vector256.AndNot(occupants, isFiller).StoreUnsafe(ref rows, (uint)(line * window.Across));
            fillers += BitOperations.PopCount(isFiller.ExtractMostSignificantBits() & inside);
        }

        return fillers;
    }

    /// <summary>As <see cref="PlaneIndex.NextRing"/>.</summary>
    public bool NextRing(Matches found, GridPoint centre, double limit, int except, int site)
    {
        if (!_space.Widen(found, limit, out var inner))
        {
            return false;
        }

        Within(found, centre, found.Searched, except, site);
        _space.DropWithin(found, centre, inner, placement.Values);
        return true;
    }

    internal void Add(CellMirror mirror) => _mirrors = [.. _mirrors, mirror];

    internal override void Near(Matches found, Vec centre, double radius, int site) =>
        Within(found, GridSpace.PointOf(centre, site), radius, -1, site);

    internal override Home NewRuler() => new(_space, placement);

    internal override int BucketAt(int row) => placement.Values[row];

    [MethodImpl(Tuning.Hot)]
    internal override void Insert(int row, int position)
    {
        _lists.Insert(row, position);
        Mirror(position);
    }

    [MethodImpl(Tuning.Hot)]
    internal override void Remove(int row, int position)
    {
        _lists.Remove(row, position);
        Mirror(position);
    }

    [MethodImpl(Tuning.Hot)]
    private protected override void Rebuild()
    {
        _lists.Reset(_space.Count, Members.Table.Count);
        var cells = placement.Values;
        var rows = Members.Rows.AsSpan();
        for (var i = rows.Length - 1; i >= 0; i--)
        {
            _lists.Prepend(rows[i], cells[rows[i]]);
        }

        _isCrowded = rows.Length * 3L > _space.Count;
        foreach (var mirror in _mirrors)
        {
            mirror.CopyAll(_lists.First);
        }
    }

    [MethodImpl(Tuning.Inline)]
    private void Mirror(int cell)
    {
        foreach (var mirror in _mirrors)
        {
            mirror.Copy(cell, _lists.First[cell]);
        }
    }

    [MethodImpl(Tuning.Apart)]
    private void Read(Matches found, int left, int across, int bottom, int down, int except)
    {
        var window = new GridWindow(left, across, bottom, down);

        // While no cell holds two agents, a line of cells is a line of rows.
        if (Avx2.IsSupported && _lists.Stacked == 0 && across <= Vector256<int>.Count && _space.IsWithinEdges(window))
        {
            ReadLines(found, bottom * _space.Width + left, across, down, except);
            return;
        }

        found.Count = 0;
        for (var line = 0; line < down; line++)
        {
            for (var column = 0; column < across; column++)
            {
                _lists.AppendTo(found, _space.CellOf(window, column, line), except);
            }
        }
    }

    [MethodImpl(Tuning.Inline)]
    private void ReadLines(Matches found, int corner, int across, int down, int except)
    {
        found.Reserve(across * down);
        ref var cells = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_lists.First), corner);
        ref var rows = ref MemoryMarshal.GetArrayDataReference(found.Rows);
        var (count, end, width) = ((nuint)0, (nuint)(down * _space.Width), (nuint)_space.Width);
        var outside = Vector256.GreaterThanOrEqual(Vector256<int>.Indices, Vector256.Create(across));
        var excepted = Vector256.Create(except);
        for (nuint line = 0; line < end; line += width)
        {
            var occupants = Vector256.LoadUnsafe(ref cells, line) | outside;
            var isFound = Vector256.GreaterThanOrEqual(occupants, Vector256<int>.Zero) & ~Vector256.Equals(occupants, excepted);
            var mask = isFound.ExtractMostSignificantBits();
            var packed = Avx512F.VL.IsSupported
                ? Avx512F.VL.Compress(occupants, isFound, occupants)
                : Avx2.PermuteVar8x32(occupants, Lanes.ChosenInts(mask));
            packed.StoreUnsafe(ref rows, count);
            count += (nuint)BitOperations.PopCount(mask);
        }

        found.Count = (int)count;
    }
}
