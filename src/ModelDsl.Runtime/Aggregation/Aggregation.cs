using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>One <c>aggregation</c> of the model. The generated engine implements its clauses, under its number.</summary>
/// <param name="anchors">The candidates for the first role that needs a member; each group is tried around one of them.</param>
/// <param name="madeBy">For each row of the result's table, the number of its aggregation plus one, or 0.</param>
/// <param name="levels">The two ends of its edge.</param>
public sealed class Aggregation(
    int number, int rank, Selection anchors, Column<int> madeBy, Level[] levels, bool mergesSpiritsOnly, Role[] roles)
{
    private readonly HashSet<long> _group = [];

    public double Threshold { get; set; } = double.NegativeInfinity;

    public bool HasAffinity { get; init; }

    public Role[] Roles => roles;

    internal int Number => number;

    internal int Rank => rank;

    internal Selection Anchors => anchors;

    internal Column<int> MadeBy => madeBy;

    internal RowTable Result => madeBy.Table;

    internal bool MergesSpiritsOnly => mergesSpiritsOnly;

    /// <summary>For each aggregate, when its members were last rebuilt for reading.</summary>
    internal Column<long> RefreshedAt { get; } =
        new(madeBy.Table, "refreshed", null, isBuffered: false) { IsState = false };

    internal bool IsDue
    {
        [MethodImpl(Tuning.Inline)]
        get
        {
            foreach (var level in levels)
            {
                if (!level.IsBeginning)
                {
                    return false;
                }
            }

            return true;
        }
    }

    /// <summary>Whether a row can join the group that is being tried.</summary>
    public bool IsFree(Role role, int row) =>
        !_group.Contains(KeyOf(role.Table, row)) && role.Table.Engine.Detail!.IsFree(role.Table, row);

    public bool Take(Role role) => role.Take(this);

    /// <summary>Whether a row of the result's table is one of these aggregates, and not merged in its turn.</summary>
    [MethodImpl(Tuning.Inline)]
    internal bool HasMade(int row) => row >= 0 && Result.State[row] == RowState.Alive && madeBy.Values[row] == number + 1;

    internal void RequireLevelsInStep() => Array.ForEach(levels, level => level.RequireInStepWith(levels[0], Result.Site));

    internal void BeginGroup(int anchor)
    {
        _group.Clear();
        Enlist(anchors.Table, anchor);
        foreach (var role in roles)
        {
            role.Clear();
        }
    }

    internal void Enlist(RowTable table, int row) => _group.Add(KeyOf(table, row));

    /// <summary>Marks the aggregate's members as held by it, or as free.</summary>
    internal void Hold(int aggregate, bool isHeld)
    {
        foreach (var role in roles)
        {
            var members = role.Members.Values[aggregate];
            for (var i = 0; i < members.Count; i++)
            {
                if (role.Table.Find(members[i]) is >= 0 and var row)
                {
                    role.Holder.Values[row] = isHeld ? Result.IdOf(aggregate) : 0;
                    if (!mergesSpiritsOnly)
                    {
                        role.Table.SetMerged(row, isHeld);
                    }
                }
            }
        }
    }

    /// <summary>Bodies that keep acting can die, and leave a spirit with fewer than it needs.</summary>
    internal bool IsDepleted(int aggregate)
    {
        for (var i = 0; mergesSpiritsOnly && i < roles.Length; i++)
        {
            var (members, living) = (roles[i].Members.Values[aggregate], 0);
            for (var member = 0; member < members.Count; member++)
            {
                living += roles[i].Table.Find(members[member]) >= 0 ? 1 : 0;
            }

            if (living < roles[i].Min)
            {
                return true;
            }
        }

        return false;
    }

    private static long KeyOf(RowTable table, int row) => (long)table.Index << 32 | (uint)row;
}
