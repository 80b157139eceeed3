namespace ModelDsl.CompilerServices;

/// <summary>One <c>take</c> line of an aggregation.</summary>
/// <param name="holder">For each possible member, the id of the aggregate that it is in, or 0.</param>
/// <param name="members">For each aggregate, the ids of its members in this role.</param>
/// <param name="candidates">Null where the index of a grid or a network finds them.</param>
public sealed class Role(Column<long> holder, Column<ModelList<long>> members, long min, long max, Candidates? candidates)
{
    private readonly Ranking _offers = new();

    /// <summary>The ids in the group that is being tried.</summary>
    public ModelList<long> Taken { get; } = new();

    /// <summary>True once no further candidate could change the outcome, given that the nearest come first.</summary>
    public bool IsFull => _offers.Count >= max;

    internal RowTable Table => holder.Table;

    internal Column<long> Holder => holder;

    internal Column<ModelList<long>> Members => members;

    internal Candidates? Candidates => candidates;

    internal long Min => min;

    public void Offer(int row, double distance) => _offers.Add(distance, Table.IdOf(row), row);

    internal void Clear()
    {
        _offers.Clear();
        Taken.Clear();
    }

    /// <summary>Takes the nearest of those offered into the group, and says whether they are enough.</summary>
    internal bool Take(Aggregation aggregation)
    {
        while (Taken.Count < max && _offers.TryTake(out var offer))
        {
            Taken.Add(offer.Tie, site: 0);
            aggregation.Enlist(Table, (int)offer.Item);
        }

        return Taken.Count >= min;
    }
}
