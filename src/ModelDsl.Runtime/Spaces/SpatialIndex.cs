using System.Runtime.CompilerServices;
using ModelDsl.Spreading;

namespace ModelDsl.CompilerServices;

/// <summary>
/// Finds the members of a selection by place. It follows single changes while that is cheaper than rebuilding. The
/// order of its results depends on the model's state alone, never on that history, so an observer's query cannot
/// change a run.
/// </summary>
public abstract class SpatialIndex
{
    private readonly Lock _rebuilding = new();
    private volatile bool _isStale = true;
    private int _changesSinceQuery;

    private protected SpatialIndex(Selection members)
    {
        Members = members;
        members.Table.Indexes.Add(this);
    }

    internal Selection Members { get; }

    /// <summary>
    /// The members' rows with neighbours close together, and -1 for gaps; empty if the index has no such order.
    /// </summary>
    internal virtual ArraySegment<int> RowsByPlace => [];

    /// <summary>About how far apart two neighbours can be in <see cref="RowsByPlace"/>.</summary>
    internal virtual int NeighbourSpan => 0;

    internal abstract long Bytes { get; }

    public void Invalidate() => _isStale = true;

    /// <summary>A search on behalf of another process.</summary>
    internal abstract void Near(Matches found, Vec centre, double radius, int site);

    /// <summary>Measures the members' positions along the longer side of their space.</summary>
    internal abstract Home NewRuler();

    /// <summary>Where on that ruler a search is, and how far to each side it may find someone.</summary>
    internal virtual (double Along, double Reach) Extent(Home ruler, Vec centre, double radius) =>
        (ruler.Along(centre), ruler.Padded(radius));

    /// <summary>Matches that have the same come one after another, in the order of their rows.</summary>
    internal abstract int BucketAt(int row);

    /// <summary>Whether a change to this row has to be passed on.</summary>
    [MethodImpl(Tuning.Inline)]
    internal bool Follows(int row) => !_isStale && Members.Fits(row) && IsWorthFollowing();

    [MethodImpl(Tuning.Inline)]
    internal void Prepare()
    {
        if (_isStale)
        {
            RebuildOnce();
        }

        // Only written when it differs, since many threads query at once.
        if (_changesSinceQuery != 0)
        {
            _changesSinceQuery = 0;
        }
    }

    private protected abstract void Rebuild();

    [MethodImpl(Tuning.Inline)]
    private bool IsWorthFollowing()
    {
        if (++_changesSinceQuery > Members.Table.Count / 8 + 16 || Members.IncludesMerged)
        {
            _isStale = true;
        }

        return !_isStale;
    }

    private void RebuildOnce()
    {
        lock (_rebuilding)
        {
            if (_isStale)
            {
                Members.Table.Engine.Profile?.Enter(EngineWork.Indexes);
                Rebuild();
                Members.Table.Engine.Profile?.Leave();
                _isStale = false;
            }
        }
    }
}

public abstract class SpatialIndex<TPosition> : SpatialIndex
{
    private protected SpatialIndex(Placement<TPosition> placement, Selection members)
        : base(members) => placement.Register(this);

    internal abstract void Insert(int row, TPosition position);

    internal abstract void Remove(int row, TPosition position);

    internal virtual void Move(int row, TPosition from, TPosition to)
    {
        Remove(row, from);
        Insert(row, to);
    }
}
