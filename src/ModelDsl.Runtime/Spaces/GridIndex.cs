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
    private readonly RowLists _lists = new();

    [MethodImpl(Tuning.Inline)]
    public void Here(Matches found, int cell, int except)
    {
        Prepare();
        found.Count = 0;
        _lists.AppendTo(found, cell, except);
    }

    /// <summary>Finds everyone within the radius but the row <paramref name="except"/>.</summary>
    [MethodImpl(Tuning.Hot)]
    public void Within(Matches found, GridPoint centre, double radius, int except, int site)
    {
        Prepare();
        found.Count = 0;
        var window = _space.WindowAround(centre, radius, site);
        if (Avx2.IsSupported && _lists.Stacked == 0 && window.Left + window.Across <= _space.Width)
        {
            AppendLines(found, window, except);
            return;
        }

        for (var line = 0; line < window.Down; line++)
        {
            for (var column = 0; column < window.Across; column++)
            {
                _lists.AppendTo(found, _space.CellOf(window, column, line), except);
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

    [MethodImpl(Tuning.Hot)]
    internal override void Insert(int row, int position) => _lists.Insert(row, position);

    [MethodImpl(Tuning.Hot)]
    internal override void Remove(int row, int position) => _lists.Remove(row, position);

    [MethodImpl(Tuning.Hot)]
    private protected override void Rebuild()
    {
        _lists.Reset(_space.Count, Members.Table.Count);
        var cells = placement.Values;
        for (var row = Members.Table.Count - 1; row >= 0; row--)
        {
            if (Members.Contains(row))
            {
                _lists.Prepend(row, cells[row]);
            }
        }
    }

    // While no cell holds two agents, a line of cells is a line of rows.
    [MethodImpl(Tuning.Inline)]
    private void AppendLines(Matches found, in GridWindow window, int except)
    {
        found.Reserve(window.Across * window.Down);
        ref var cells = ref MemoryMarshal.GetArrayDataReference(_lists.First);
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
