namespace ModelDsl.CompilerServices;

/// <summary>Compares what one aggregation's members and aggregates say of each other in a state that is being read.</summary>
internal sealed class MembershipAudit(Aggregation aggregation)
{
    // No worker keeps all rows, so each tie is added here from its member and taken off again from its aggregate.
    private ulong _balance;

    private RowTable Result => aggregation.Result;

    private string Part => $"the membership of {Result.KindNames[0]}";

    public void CheckPage(RowTable table, int[] rows)
    {
        foreach (var holders in aggregation.Roles.Where(role => role.Table == table).Select(role => role.Holder).Distinct())
        {
            foreach (var row in rows.Where(row => holders.Values[row] != 0))
            {
                Audit.Require(holders.Values[row] > 0, Part);
                _balance += Tie(table, table.IdOf(row), holders.Values[row]);
            }
        }

        foreach (var row in rows.Where(row => table == Result && aggregation.MadeBy.Values[row] == aggregation.Number + 1))
        {
            foreach (var role in aggregation.Roles)
            {
                Audit.Require(role.Members.Values[row] is not null, Part);
                _balance = role.Members.Values[row].Aggregate(_balance, (sum, id) => sum - Tie(role.Table, id, table.IdOf(row)));
            }
        }
    }

    public void Finish() =>
        Audit.Require(aggregation.MergesSpiritsOnly ? Array.TrueForAll(aggregation.Roles, SpiritsFit) : _balance == 0, Part);

    private static ulong Tie(RowTable members, long member, long aggregate) =>
        Rng.Key(Rng.Key((ulong)members.Index, (ulong)member), (ulong)aggregate);

    // A shared spirit still lists members that have died. Such tables are whole in every process.
    private bool SpiritsFit(Role role) =>
        Enumerable.Range(0, role.Table.Count).Where(role.Table.Exists).Select(row => role.Holder.Values[row])
            .All(id => id == 0 || (id <= Result.LastId && Result.Exists(Result.RowOf(id))))
        && Enumerable.Range(0, Result.Count)
            .Where(row => Result.Exists(row) && aggregation.MadeBy.Values[row] == aggregation.Number + 1)
            .All(row => role.Members.Values[row].All(id => id > 0 && id <= role.Table.LastId));
}
