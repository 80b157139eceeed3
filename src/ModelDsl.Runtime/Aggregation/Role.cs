using System.Runtime.InteropServices;

namespace ModelDsl.CompilerServices;

/// <summary>One <c>take</c> line of an aggregation.</summary>
/// <param name="holder">For each possible member, the id of the aggregate that it is in, or 0.</param>
/// <param name="members">For each aggregate, the ids of its members in this role.</param>
public sealed class Role(Column<long> holder, Column<ModelList<long>> members, long min, long max)
{
    private readonly List<(double Distance, int Row)> _offers = [];

    /// <summary>The ids in the group that is being tried.</summary>
    public ModelList<long> Taken { get; } = new();

    /// <summary>True once no candidate could change the outcome, given that they come in the order of their ids at no distance.</summary>
    public bool IsFull => _offers.Count >= max;

    internal RowTable Table => holder.Table;

    internal Column<long> Holder => holder;

    internal Column<ModelList<long>> Members => members;

    internal long Min => min;

    public void Offer(int row, double distance) => _offers.Add((distance, row));

    internal void Clear()
    {
        _offers.Clear();
        Taken.Clear();
    }

    /// <summary>Takes the nearest of those offered, and says whether they are enough.</summary>
    internal bool Take(HashSet<(RowTable, int)> group)
    {
        _offers.Sort();
        foreach (var (_, row) in CollectionsMarshal.AsSpan(_offers)[..(int)Math.Min(max, _offers.Count)])
        {
            Taken.Add(Table.IdOf(row), site: 0);
            group.Add((Table, row));
        }

        return Taken.Count >= min;
    }
}
