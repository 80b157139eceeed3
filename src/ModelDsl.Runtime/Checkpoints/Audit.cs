using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>
/// Compares the parts of a state that is being read with each other. Running code trusts them, and a file that another program
/// has written can have a right checksum and wrong contents. Rows are checked as they come, since a worker keeps only its own.
/// </summary>
internal sealed class Audit(Engine engine)
{
    private readonly ValueAudit _values = new(engine);
    private readonly Dictionary<RowTable, PageCounts> _counts = [];
    private readonly List<MembershipAudit> _memberships =
        [.. engine.Detail?.Aggregations.Select(aggregation => new MembershipAudit(aggregation)) ?? []];

    public static void Require(bool holds, string part)
    {
        if (!holds)
        {
            throw Checkpoint.Refusal($"its contents are damaged ({part} does not fit the rest)");
        }
    }

    /// <summary>Comes once a table's counts have been read.</summary>
    public void Begin(RowTable table) =>
        Require(_counts.TryAdd(table, new PageCounts(table.KindNames.Length)), $"the table of {table.KindNames[0]}");

    /// <summary>Comes before the page's rows enter their indexes, or go to their workers.</summary>
    public void CheckPage(RowTable table, RowPack page)
    {
        if (table.Lifetime != Lifetime.Pooled)
        {
            CountRows(table, page);
        }

        var alive = Array.FindAll(page.Rows, row => table.State[row] == RowState.Alive);
        var merged = Array.FindAll(page.Rows, row => table.State[row] == RowState.Merged);
        _memberships.ForEach(membership => membership.CheckPage(table, [.. alive, .. merged]));
        Require(Array.TrueForAll(merged, row => engine.Detail!.IsHeld(table, row)), $"a merged {table.KindNames[0]}");
        foreach (var column in table.Columns)
        {
            var fits = column switch
            {
                GridPlacement cells => cells.Holds(alive, cell => (uint)cell < cells.Space.Count),
                PlanePlacement points => points.Holds(alive, point => double.IsFinite(point.X + point.Y)),
                NetworkPlacement places => places.Holds(alive, place => _values.Admits(places, place)),
                _ => FieldFits(column, alive, merged),
            };
            Require(fits, column.Name);
        }
    }

    /// <summary>Comes when all has been read.</summary>
    public void Finish()
    {
        Array.ForEach(engine.Tables, CheckCounts);
        engine.Reaction.Channels.FindAll(channel => channel.Waiting > 0).ForEach(CheckInfluences);
        foreach (var network in engine.StoredParts.Select(part => part.Part).OfType<NetworkSpace>())
        {
            Require(
                Has(network.Name + "Node", network.Graph.NodeCount) && Has(network.Name + "Edge", network.Graph.EdgeCount),
                network.Name);
        }

        _values.Finish();
        _memberships.ForEach(membership => membership.Finish());
    }

    private void CountRows(RowTable table, RowPack page)
    {
        var counts = _counts[table];
        var fits = true;
        foreach (var (row, id) in page.Rows.Zip(page.Ids))
        {
            var state = table.State[row];
            fits &= id > counts.LastId && (table.HoldsMembers || state != RowState.Merged);
            counts.LastId = id;
            counts.Alive[table.KindOf(row)] += state == RowState.Alive ? 1 : 0;
            counts.Living[table.KindOf(row)] += table.Exists(row) ? 1 : 0;
        }

        Require(fits, $"a row of {table.KindNames[0]}");
    }

    private void CheckCounts(RowTable table)
    {
        var kinds = table.KindNames.Length;
        var isCounted = table.Lifetime == Lifetime.Pooled || !_counts.TryGetValue(table, out var counts)
            || (counts.LastId <= table.LastId && Enumerable.Range(0, kinds).All(kind =>
                (counts.Alive[kind], counts.Living[kind]) == (table.CountAlive(kind, kind), table.CountWithMerged(kind, kind))));

        // Workers go through all the ids of a split table, nearly all of which were births.
        var mostIds = table.Partition is null ? long.MaxValue : table.Census.Births(0, kinds - 1) + RowTable.MaxRows;
        Require(
            isCounted && table.LastId <= Math.Min(mostIds, long.MaxValue / 2) && table.Peak is >= 0 and <= RowTable.MaxRows
                && (table.Lifetime != Lifetime.Immortal || (table.Count >= table.RowsAtStart && table.Count == table.LastId)),
            $"the number of {table.KindNames[0]}");
    }

    private void CheckInfluences(Channel channel)
    {
        var tests = _values.OfPayload(channel.Name);
        foreach (var (target, payload) in channel.WaitingLetters)
        {
            var values = payload is ITuple tuple ? Enumerable.Range(0, tuple.Length).Select(at => tuple[at]) : [payload];
            Require(
                !(target > channel.Table?.LastId) && tests.Zip(values).All(pair => pair.First?.Invoke(pair.Second) != false),
                $"a waiting '{channel.Name}'");
        }
    }

    // A subtype's field is empty in the rows of other types, and a member of an aggregate may have given up its values.
    private bool FieldFits(Column column, int[] alive, int[] merged)
    {
        if (_values.OfField(column.Name) is not { } fits)
        {
            return true;
        }

        var (table, owner) = (column.Table, column.Name[..column.Name.IndexOf('.')]);
        var has = Array.ConvertAll(table.KindNames, kind => _values.LineageOf(kind).Contains(owner));
        return column.HoldsBoxed(alive.Where(row => has[table.KindOf(row)]), fits)
            && column.HoldsBoxed(merged.Where(row => has[table.KindOf(row)]), value => value is null || fits(value));
    }

    private bool Has(string type, int rows) => _values.TableOf(type) is not { } table || table.Count == rows;

    /// <summary>What a table's pages have held, by subtype.</summary>
    private sealed class PageCounts(int kinds)
    {
        public long[] Alive { get; } = new long[kinds];

        public long[] Living { get; } = new long[kinds];

        public long LastId { get; set; }
    }
}
