using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

/// <summary>
/// Every process counts the occupants of all cells of a grid that has a capacity or is asked for empty cells. So the owners of
/// split agents tell the others what only they know: the claims of a step, and who has died or switched a body.
/// </summary>
internal sealed class Occupancy(Peers peers, GridPlacement[] placements)
{
    // The number of the placement, the cell, and the change in its count.
    private readonly List<int> _changes = [];

    /// <summary>Gives the claims of the other workers.</summary>
    public List<FarClaim> ShareClaims(IEnumerable<FarClaim> own)
    {
        if (!Array.Exists(placements, placement => placement.IsBuffered))
        {
            return [];
        }

        var (batch, claims) = (peers.NewBatch(), own.Distinct().ToList());
        batch.WriteAll(claims.Select(claim => claim.Id));
        batch.WriteAll(claims.SelectMany(claim => (int[])[Array.IndexOf(placements, claim.Placement), claim.From, claim.To]));
        return
        [
            .. peers.Broadcast(batch).SelectMany(from => from.Reader.ReadAll<long>().Zip(
                from.Reader.ReadAll<int>().Chunk(3), (id, move) => new FarClaim(placements[move[0]], id, move[1], move[2]))),
        ];
    }

    public void Note(GridPlacement placement, int cell, int change) =>
        _changes.AddRange(Array.IndexOf(placements, placement), cell, change);

    public void WriteChanges(StateWriter writer)
    {
        writer.WriteAll(_changes);
        _changes.Clear();
    }

    public void ReadChanges(StateReader reader)
    {
        foreach (var change in reader.ReadAll<int>().Chunk(3))
        {
            placements[change[0]].Space.Occupants[change[1]] += change[2];
        }
    }
}

/// <summary>A claim on a cell, as the processes that lack its agent know it.</summary>
internal readonly record struct FarClaim(GridPlacement Placement, long Id, int From, int To);
