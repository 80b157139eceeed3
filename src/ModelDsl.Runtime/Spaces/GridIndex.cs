using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ModelDsl.CompilerServices;

/// <summary>The agents in each cell, as lists that are linked in the order of their rows.</summary>
public sealed class GridIndex(GridPlacement placement, Selection members) : SpatialIndex<int>(placement, members)
{
    private readonly GridSpace _space = placement.Space;
    private int[] _first = [];
    private int[] _next = [];

    /// <summary>How many agents are behind another in their cell. While none is, a line of cells is a line of rows.</summary>
    private int _stacked;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Here(Matches found, int cell, int except)
    {
        Prepare();
        found.Count = 0;
        AppendCell(found, cell, except);
    }

    /// <summary>Finds everyone within the radius but the row <paramref name="except"/>.</summary>
    public void Within(Matches found, GridPoint centre, double radius, int except, int site)
    {
        Prepare();
        found.Count = 0;
        var window = _space.WindowAround(centre, radius, site);
        if (Avx2.IsSupported && _stacked == 0 && window.Left + window.Across <= _space.Width)
        {
            AppendLines(found, window, except);
            return;
        }

        for (var line = 0; line < window.Down; line++)
        {
            for (var column = 0; column < window.Across; column++)
            {
                AppendCell(found, _space.CellOf(window, column, line), except);
            }
        }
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

    internal override void Insert(int row, int position)
    {
        if (row >= _next.Length)
        {
            Array.Resize(ref _next, Members.Table.State.Length);
        }

        ref var link = ref _first[position];
        _stacked += link >= 0 ? 1 : 0;
        while ((uint)link < (uint)row)
        {
            link = ref _next[link];
        }

        (_next[row], link) = (link, row);
    }

    internal override void Remove(int row, int position)
    {
        ref var link = ref _first[position];
        while (link != row)
        {
            link = ref _next[link];
        }

        link = _next[row];
        _stacked -= _first[position] >= 0 ? 1 : 0;
    }

    internal override void Move(int row, int from, int to)
    {
        Remove(row, from);
        Insert(row, to);
    }

    private protected override void Rebuild()
    {
        _first = _first.Length == 0 ? new int[_space.Count + Matches.Padding] : _first;
        _next = _next.Length < Members.Table.Count ? new int[Members.Table.State.Length] : _next;
        _first.AsSpan().Fill(-1);
        var (first, next, cells, stacked) = (_first, _next, placement.Values, 0);
        for (var row = Members.Table.Count - 1; row >= 0; row--)
        {
            if (Members.Contains(row))
            {
                stacked += (next[row] = first[cells[row]]) >= 0 ? 1 : 0;
                first[cells[row]] = row;
            }
        }

        _stacked = stacked;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AppendCell(Matches found, int cell, int except)
    {
        for (var row = _first[cell]; row >= 0; row = _next[row])
        {
            if (row != except)
            {
                found.Add(row);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AppendLines(Matches found, in GridWindow window, int except)
    {
        found.Reserve(window.Across * window.Down);
        ref var cells = ref MemoryMarshal.GetArrayDataReference(_first);
        ref var rows = ref MemoryMarshal.GetArrayDataReference(found.Rows);
        nuint count = 0;
        for (var line = 0; line < window.Down; line++)
        {
            var start = _space.CellOf(window, 0, line);
            for (var column = 0; column < window.Across; column += 8)
            {
                var occupants = Vector256.LoadUnsafe(ref cells, (nuint)(start + column));
                var unwanted = (occupants | Vector256.Equals(occupants, Vector256.Create(except))).ExtractMostSignificantBits();
                var mask = ~unwanted & Lanes.First(window.Across - column);
                Avx2.PermuteVar8x32(occupants, Lanes.ChosenInts(mask)).StoreUnsafe(ref rows, count);
                count += (nuint)BitOperations.PopCount(mask);
            }
        }

        found.Count = (int)count;
    }
}
