using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

// What generated code calls around its queries of a table that may be split. Code that all processes run borrows what it needs
// on the spot. Code that one worker runs alone notes what it misses, and is run again.
public sealed partial class RowTable
{
    private double _ringStart;

    private bool Borrows
    {
        [MethodImpl(Tuning.Inline)]
        get => Partition is not null && !_engine.Spread!.IsDivided;
    }

    /// <param name="forgets">Whether the loop keeps no row from one round to the next.</param>
    [MethodImpl(Tuning.Inline)]
    public Scan Scan(bool forgets) => Partition is null && !IsArranged ? new Scan(Count, null) : ScanById(forgets);

    /// <summary>Keeps the rows of the newborn as they are, since the code goes on using one.</summary>
    public void Hold() => Partition?.Loans.Open();

    /// <summary>Before a search, sees to it that what it would find in one process is here.</summary>
    [MethodImpl(Tuning.Inline)]
    public void Gather(SpatialIndex index, Vec centre, double radius, int site)
    {
        if (Borrows)
        {
            Partition!.Loans.BorrowNear(index, centre, radius, site);
        }
        else
        {
            Partition?.Errands.Search(index, centre, radius);
        }
    }

    /// <summary>Before each ring of a search. Says whether it is worth going on.</summary>
    [MethodImpl(Tuning.Inline)]
    public bool BeginRing(Matches found)
    {
        if (Borrows)
        {
            _ringStart = found.Searched;
        }

        return Partition is null || !Partition.Errands.HasMissed;
    }

    /// <summary>Only now is the ring's radius known. Says whether it has to be searched again.</summary>
    [MethodImpl(Tuning.Inline)]
    public bool RepeatsRing(SpatialIndex index, Matches found, Vec centre, int site)
    {
        Gather(index, centre, found.Searched, site);
        if (Borrows)
        {
            found.Searched = _ringStart;
        }

        return Borrows;
    }

    /// <summary>After a search: an index orders each bucket by row, which for guests is not the order of the ids.</summary>
    [MethodImpl(Tuning.Inline)]
    public void SortFound(SpatialIndex index, Matches found)
    {
        if (_guestRows is not null && found.Rows.AsSpan(0, found.Count).ContainsAnyInRange(_ordered, int.MaxValue))
        {
            SortBuckets(index, found);
        }
    }

    private Scan ScanById(bool forgets)
    {
        OrderById();
        return new Scan(Count, (Borrows ? Partition!.Loans.Scan(forgets) : Partition?.Errands.Scan())?.GetEnumerator());
    }

    private void SortBuckets(SpatialIndex index, Matches found)
    {
        var rows = found.Rows;
        for (int first = 0, end = 1; first < found.Count; first = end++)
        {
            while (end < found.Count && index.BucketAt(rows[end]) == index.BucketAt(rows[first]))
            {
                end++;
            }

            if (end - first > 1)
            {
                var ids = Array.ConvertAll(rows[first..end], IdOf);
                if (index is PlaneIndex)
                {
                    ids.ToArray().AsSpan().Sort(found.OffsetX.AsSpan(first..end));
                    ids.ToArray().AsSpan().Sort(found.OffsetY.AsSpan(first..end));
                }

                ids.AsSpan().Sort(rows.AsSpan(first..end));
            }
        }
    }
}
