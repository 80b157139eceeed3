using System.Runtime.InteropServices;
using ModelDsl.Spreading;

namespace ModelDsl.CompilerServices;

/// <summary>The simultaneous moves on grids with a capacity, settled in a seeded order that favours no agent or type.</summary>
internal sealed class Claims
{
    private readonly List<Claim> _claims = [];

    public void Add(GridPlacement placement, int row) => _claims.Add(new Claim(0, placement, row));

    /// <param name="occupancy">Null in a run that has one process.</param>
    public void Settle(ulong key, Occupancy? occupancy)
    {
        var far = occupancy is null ? null : Share(occupancy);
        var claims = CollectionsMarshal.AsSpan(_claims);
        foreach (ref var claim in claims)
        {
            var table = claim.Placement.Table;
            var id = claim.Row < 0 ? far![~claim.Row].Id : table.IdOf(claim.Row);
            claim = claim with { Lot = Rng.Key(key + (ulong)table.Index, (ulong)id) };
        }

        claims.Sort();
        foreach (var (_, placement, row) in claims)
        {
            if (row >= 0)
            {
                placement.SettleClaim(row);
            }
            else if (placement.Space.HasRoom(far![~row].To))
            {
                placement.Space.Occupants[far[~row].From]--;
                placement.Space.Occupants[far[~row].To]++;
            }
        }

        _claims.Clear();
    }

    private List<FarClaim> Share(Occupancy occupancy)
    {
        var far = occupancy.ShareClaims(
            from claim in _claims
            let placement = claim.Placement
            where placement.Table.Partition is not null && placement.Occupies(claim.Row)
            select new FarClaim(
                placement, placement.Table.IdOf(claim.Row), placement.Values[claim.Row], placement.Pending[claim.Row]));
        _claims.AddRange(far.Select((claim, number) => new Claim(0, claim.Placement, ~number)));
        return far;
    }

    /// <param name="Row">For another worker's agent, the complement of its claim's number.</param>
    private readonly record struct Claim(ulong Lot, GridPlacement Placement, int Row) : IComparable<Claim>
    {
        public int CompareTo(Claim other) => Lot.CompareTo(other.Lot);
    }
}
