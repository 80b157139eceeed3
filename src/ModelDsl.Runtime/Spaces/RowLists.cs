using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>For each cell or node, its rows as a linked list in ascending order.</summary>
internal sealed class RowLists
{
    private int[] _next = [];

    /// <summary>The first row of each list, or -1; padded so that whole vectors can be read.</summary>
    public int[] First { get; private set; } = [];

    /// <summary>How many rows are behind another in their list.</summary>
    public int Stacked { get; private set; }

    public long Bytes => 4L * First.Length + 4L * _next.Length;

    public void Reset(int lists, int rows)
    {
        First = First.Length < lists + Matches.Padding ? new int[lists + Matches.Padding] : First;
        _next = _next.Length < rows ? new int[rows + rows / 2] : _next;
        First.AsSpan().Fill(-1);
        Stacked = 0;
    }

    /// <summary>For a row below all that its list has, as when filling from the last row down.</summary>
    [MethodImpl(Tuning.Inline)]
    public void Prepend(int row, int list)
    {
        Stacked += (_next[row] = First[list]) >= 0 ? 1 : 0;
        First[list] = row;
    }

    [MethodImpl(Tuning.Inline)]
    public void Insert(int row, int list)
    {
        if (row >= _next.Length || list >= First.Length)
        {
            Grow(row, list);
        }

        ref var link = ref First[list];
        Stacked += link >= 0 ? 1 : 0;
        while ((uint)link < (uint)row)
        {
            link = ref _next[link];
        }

        (_next[row], link) = (link, row);
    }

    [MethodImpl(Tuning.Inline)]
    public void Remove(int row, int list)
    {
        ref var link = ref First[list];
        while (link != row)
        {
            link = ref _next[link];
        }

        link = _next[row];
        Stacked -= First[list] >= 0 ? 1 : 0;
    }

    [MethodImpl(Tuning.Inline)]
    public void AppendTo(Matches found, int list, int except)
    {
        for (var row = (uint)list < (uint)First.Length ? First[list] : -1; row >= 0; row = _next[row])
        {
            if (row != except)
            {
                found.Add(row);
            }
        }
    }

    private void Grow(int row, int list)
    {
        Array.Resize(ref _next, row < _next.Length ? _next.Length : 2 * row + 16);
        if (list >= First.Length)
        {
            First = [.. First, .. Enumerable.Repeat(-1, list + 16)];
        }
    }
}
