using System.Runtime.CompilerServices;
using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

// Simultaneous code: who runs it for which agent, and what the processes tell each other afterwards.
internal sealed partial class Spread
{
    // A pass over fewer agents than this takes less time than telling the others about it.
    private const int WorthDividing = 4096;

    private int[] _owners = [];

    // How often divided code has begun or ended.
    private long _stretch;

    // Whose rows the divided code is going through, which an observer's context does not say.
    private RowTable? _ownTable;

    /// <summary>Whether this worker is running code that no other process is.</summary>
    public bool IsDivided => long.IsOddInteger(_stretch);

    /// <summary>Decides whether the workers divide a pass. If not, every process runs all of it.</summary>
    [MethodImpl(Tuning.Hot)]
    public bool BeginPass(Rule rule)
    {
        var (table, needs) = (rule.Members.Table, _plan.Passes.GetValueOrDefault(rule.Pass));
        if (rule.Mode != RuleMode.Simultaneous || table.IsSingleton || ScansTogether(table, needs)
            || (table.Partition is null && needs is null && table.Living < WorthDividing && !engine.Team.AlwaysShares))
        {
            return false;
        }

        if (table.Partition is null)
        {
            _owners = _owners.Length < table.Count ? new int[table.State.Length] : _owners;
            var (home, stripes) = (_plan.Homes.GetValueOrDefault(table), StripesOf(table));
            for (var row = 0; row < table.Count; row++)
            {
                _owners[row] = OwnerOfWhole(table, home, stripes, row);
            }
        }

        BeginDivided();
        return true;
    }

    /// <summary>Runs a divided pass if it may miss agents, and says whether it has.</summary>
    /// <param name="items">How many rows the pass counts through, or finds in its order.</param>
    public bool TryAttempts(Rule rule, int items)
    {
        if (!HasParts || _plan.Passes.GetValueOrDefault(rule.Pass) is not { MayMiss: true } needs)
        {
            return false;
        }

        var (table, order) = (rule.Members.Table, rule.CountsRows ? Enumerable.Range(0, items) : engine.Main.Order.Take(items));
        int[] rows = [.. order.Where(row => row >= 0 && (table.Partition?.Owns(row) ?? _owners[row] == Rank))];
        RunOwn(needs, table, rows, new ListedPass(engine, rule, rows), rule.Workload);
        return true;
    }

    /// <summary>Every process runs all of a pass over a split table, and borrows its agents a page at a time.</summary>
    public void RunTogether(Rule rule)
    {
        // A copy from before this pass lacks what its owner's earlier rules have written.
        var partition = rule.Members.Table.Partition!;
        partition.Outdate();
        foreach (var page in partition.Loans.Pages(PageSize, isPartial: false))
        {
            var rows = Array.FindAll(page, rule.Members.Contains);
            new ListedPass(engine, rule, rows).Run(engine.Main, 0, rows.Length);
        }
    }

    /// <summary>Runs a round of actions for this worker's agents, or else an <c>on react</c> rule.</summary>
    /// <param name="rule">The number of that rule's pass.</param>
    public void React(RowTable table, int? rule, int[] rows, IPass pass, Workload workload)
    {
        var needs = rule is null ? _plan.Actions.GetValueOrDefault(table) : _plan.Passes.GetValueOrDefault(rule.Value);
        BeginDivided();
        RunOwn(needs, table, rows, pass, workload);
        EndDivided();
        ShareInfluences(new StateWriter(engine.Formats));
    }

    /// <summary>Runs code that only reads for some of this worker's agents. No row is valid across this.</summary>
    public void RunForOwn(Needs needs, RowTable table, Func<int, bool> applies, Action<int> run)
    {
        Recall();
        int[] rows = [.. Enumerable.Range(0, table.Count).Where(row => table.Partition!.IsOwnAndAlive(row) && applies(row))];
        BeginDivided();
        RunOwn(needs, table, rows, new EachRow(rows, run), workload: null);
        EndDivided();
    }

    /// <summary>Runs the part of a stretch of a pass that is this worker's.</summary>
    /// <param name="order">Null if the pass counts through the rows.</param>
    [MethodImpl(Tuning.Hot)]
    public void RunStretch(Rule rule, Context context, int[]? order, int first, int end)
    {
        var partition = rule.Members.Table.Partition;
        for (var turn = first; turn <= end; turn++)
        {
            var row = turn == end ? 0 : order?[turn] ?? turn;
            if (turn == end || (row >= 0 && !(partition?.Owns(row) ?? _owners[row] == Rank)))
            {
                if (first < turn)
                {
                    engine.RunPass(rule.Pass, context, first, turn);
                }

                first = turn + 1;
            }
        }
    }

    /// <summary>Passes on the influences of a divided pass and, for a table that is whole everywhere, its writes.</summary>
    public void EndPass(Rule rule)
    {
        EndDivided();
        var table = rule.Members.Table;
        Column[] written = table.Partition is not null ? [] : table.Dying is null ? rule.Changes : [.. rule.Changes, table.Dying];
        if (written.Length == 0 && !rule.PostsInfluences)
        {
            return;
        }

        var owners = _owners.AsMemory(0, written.Length == 0 ? 0 : table.Count);
        var (writes, own) = (new StateWriter(engine.Formats), RowsOf(Rank, owners.Span));
        Array.ForEach(written, column => column.WritePending(writes, own));
        foreach (var (worker, reader) in ShareInfluences(writes))
        {
            var theirs = RowsOf(worker, owners.Span);
            Array.ForEach(written, column => column.ReadPending(reader, theirs));
        }
    }

    [MethodImpl(Tuning.Hot)]
    private static int[] RowsOf(int worker, ReadOnlySpan<int> owners)
    {
        var (rows, count) = (new int[owners.Count(worker)], 0);
        for (var row = 0; count < rows.Length; row++)
        {
            rows[count] = row;
            count += owners[row] == worker ? 1 : 0;
        }

        return rows;
    }

    // A few agents that each go through a whole population borrow it in pages, as do many if it would not fit.
    private static bool ScansTogether(RowTable table, Needs? needs) => needs is not null
        && needs.Scanned.Exists(other => other.Partition is { } part && (table.Living < Loans.MostScans || !part.FitsWhole));

    /// <summary>Who runs the code of a row that all have: the worker that has its surroundings, or else any.</summary>
    [MethodImpl(Tuning.Inline)]
    private int OwnerOfWhole(RowTable table, Home? home, Stripes? stripes, int row) =>
        stripes?.OwnerAt(home!.Along(row)) ?? 1 + (int)((long)row * Workers / table.Count);

    private void BeginDivided()
    {
        _partitions.ForEach(partition => partition.Table.MapGuests());
        engine.Reaction.MarkChannels();
        _stretch++;
    }

    private void EndDivided() => _stretch++;

    /// <param name="workload">Null to stay on one thread.</param>
    private void RunOwn(Needs? needs, RowTable table, int[] rows, IPass pass, Workload? workload)
    {
        _ownTable = table;
        if (needs is { MayMiss: true })
        {
            new Attempts(engine, Peers, _partitions).Run(needs, table, rows, pass, workload);
        }
        else
        {
            engine.Team.Run(pass, rows.Length, workload);
        }
    }

    /// <summary>An influence on a split table goes to its target's owner, and any other to everyone.</summary>
    /// <param name="common">More for everyone, which is what is left to read in the batches that this gives.</param>
    private List<(int Rank, StateReader Reader)> ShareInfluences(StateWriter common)
    {
        var (batches, channels, rest) = (Peers.NewBatches(), engine.Reaction.Channels, common.Take());
        var (routed, open) = (channels.FindAll(channel => channel.IsRouted), channels.FindAll(channel => !channel.IsRouted));
        routed.ForEach(channel => channel.Route(batches, freshOnly: true));
        open.ForEach(channel => channel.Write(common, freshOnly: true));
        common.Append(rest);
        var shared = common.Take();
        Array.ForEach(Rank == 0 ? [] : batches, batch => batch.Append(shared));
        var received = Peers.Scatter(batches);
        foreach (var channel in routed.Concat(open))
        {
            received.ForEach(from => channel.Read(from.Reader));
            channel.SortFresh();
        }

        return received;
    }

    private sealed class EachRow(int[] rows, Action<int> run) : IPass
    {
        public void Run(Context context, int first, int end) => Array.ForEach(rows[first..end], run);
    }

    /// <summary>A rule, for the agents in a list.</summary>
    private sealed class ListedPass(Engine engine, Rule rule, int[] rows) : IPass
    {
        public void Run(Context context, int first, int end)
        {
            context.Order = rows;
            for (var item = first; item < end; item++)
            {
                var turn = rule.CountsRows ? rows[item] : item;
                engine.RunPass(rule.Pass, context, turn, turn + 1);
            }
        }
    }
}
