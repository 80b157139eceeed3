using System.Runtime.CompilerServices;
using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

/// <summary>An index's space, cut into narrow bands, and the ones in which a worker has everyone that the index holds.</summary>
internal sealed class Bands(SpatialIndex index)
{
    private readonly Home _ruler = index.NewRuler();
    private readonly bool[] _isCovered = new bool[Home.Bins];

    /// <summary>Marks the bands that a search touches, and says whether all are covered.</summary>
    public bool Cover(Vec centre, double radius, bool[] isUsed)
    {
        // Such a search finds nothing, or is a fault.
        if (!(radius >= 0) || !double.IsFinite(centre.X + centre.Y))
        {
            return true;
        }

        var ((along, reach), length) = (index.Extent(_ruler, centre, radius), _ruler.Length);
        if (!_ruler.Wraps)
        {
            return Cover(along - reach, along + reach, isUsed);
        }

        along = (along % length + length) % length;
        return Cover(along - reach, along + reach, isUsed)
            & (along - reach >= 0 || Cover(along - reach + length, length, isUsed))
            & (along + reach < length || Cover(0, along + reach - length, isUsed));
    }

    public int[] Lacking(bool[] isUsed) => [.. Enumerable.Range(0, Home.Bins).Where(band => isUsed[band] && !_isCovered[band])];

    public void NoteCovered(int[] bands) => Array.ForEach(bands, band => _isCovered[band] = true);

    public void Uncover() => Array.Clear(_isCovered);

    [MethodImpl(Tuning.Hot)]
    public List<int> RowsIn(int[] bands)
    {
        var (rows, isWanted, members) = (new List<int>(), new bool[Home.Bins], index.Members);
        Array.ForEach(bands, band => isWanted[band] = true);
        for (var row = 0; bands.Length > 0 && row < members.Table.Count; row++)
        {
            if (members.Contains(row) && isWanted[_ruler.BinOf(_ruler.Along(row))])
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    private bool Cover(double low, double high, bool[] isUsed)
    {
        var bands = _ruler.BinOf(low)..(_ruler.BinOf(high) + 1);

        // Only written when it differs, since many threads search at once.
        if (isUsed.AsSpan(bands).Contains(false))
        {
            isUsed.AsSpan(bands).Fill(true);
        }

        return !_isCovered.AsSpan(bands).Contains(false);
    }
}
