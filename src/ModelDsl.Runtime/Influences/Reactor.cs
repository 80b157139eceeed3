using System.Runtime.InteropServices;

namespace ModelDsl.CompilerServices;

/// <summary>The calls of one collected action in this reaction, as rows of a table.</summary>
public sealed class CollectedCalls(RowTable calls, Column<long> targets)
{
    // The target's id and the call's row, sorted.
    private readonly List<(long Target, int Row)> _byTarget = [];

    // The calls in the first rows, which the agents' 'on react' rules have had already.
    private int _answered;

    internal IReadOnlyList<(long Target, int Row)> ByTarget => _byTarget;

    /// <summary>The calls to one target, in the order of their callers.</summary>
    public void Of(Matches found, long target)
    {
        found.Count = 0;
        for (var i = ~_byTarget.BinarySearch((target, -1)); i < _byTarget.Count && _byTarget[i].Target == target; i++)
        {
            found.Add(_byTarget[i].Row);
        }
    }

    internal void MarkAnswered() => _answered = calls.Count;

    internal bool HasUnanswered(long target) => targets.Values.AsSpan(_answered, calls.Count - _answered).Contains(target);

    internal void Sort()
    {
        _byTarget.Clear();
        for (var row = 0; row < calls.Count; row++)
        {
            _byTarget.Add((targets.Values[row], row));
        }

        _byTarget.Sort();
    }

    internal void Clear()
    {
        _byTarget.Clear();
        calls.Clear();
        _answered = 0;
    }
}

/// <summary>An <c>on react</c> rule. With collected actions it runs for those who were called, otherwise for all.</summary>
/// <param name="mode">In turn for a level's own, which has immediate effect and runs in every reaction.</param>
public sealed class Reactor(int pass, ulong key, RuleMode mode, Selection members, Level[] levels, CollectedCalls[] calls)
    : IPass
{
    private readonly List<int> _called = [];
    private readonly Workload _workload = new();
    private int[] _rows = [];
    private int _count;

    public Column[] Writes { get; init; } = [];

    internal bool IsImmediate => mode == RuleMode.InTurn;

    internal Level[] Levels => levels;

    void IPass.Run(Context context, int first, int end) => members.Table.Engine.RunPass(pass, context, first, end);

    internal void Run(Engine engine)
    {
        var level = ReactingLevel();
        ChooseRows(runsForAll: calls.Length == 0 || IsImmediate, level);
        if (_count == 0 && members.Table.Partition is null)
        {
            return;
        }

        var context = engine.Main;
        (context.Actor, context.Key, context.Order) = (members.Table.Index, engine.KeyNow(key), _rows);
        (context.Level, context.Dt) = (level?.Index ?? -1, level?.Length ?? 0);
        context.Mode = IsImmediate ? Mode.Immediate : Mode.Simultaneous;
        engine.BeginReading();
        if (members.Table.Partition is null)
        {
            engine.Team.Run(this, _count, mode == RuleMode.Simultaneous ? _workload : null);
        }
        else
        {
            engine.Spread!.React(members.Table, pass, _rows[.._count], this, _workload);
        }
    }

    /// <summary>Answers the calls to an aggregate that is about to split, and so will not see its next reaction.</summary>
    internal void RunEarly(RowTable table, int row, Context context)
    {
        var id = table.IdOf(row);
        if (table != members.Table || !members.Contains(row) || !Array.Exists(calls, some => some.HasUnanswered(id)))
        {
            return;
        }

        Array.ForEach(calls, some => some.Sort());
        (context.Mode, context.Actor) = (Mode.Simultaneous, table.Index);
        (context.Key, context.Order) = (table.Engine.KeyNow(key), [row]);
        (context.Level, context.Dt) = (levels[0].HasClock ? levels[0].Index : -1, levels[0].Length);
        table.Engine.BeginReading();
        table.Engine.RunPass(pass, context, 0, 1);
    }

    internal void Commit(Commits commits)
    {
        foreach (var column in Writes)
        {
            commits.CommitRows(column, _rows.AsSpan(0, _count));
        }
    }

    private Level? ReactingLevel() => Array.Find(levels, level => level.IsReacting);

    private void ChooseRows(bool runsForAll, Level? reacting)
    {
        var (table, partition) = (members.Table, members.Table.Partition);
        _called.Clear();
        for (var i = 0; !runsForAll && i < calls.Length; i++)
        {
            for (var call = 0; call < calls[i].ByTarget.Count; call++)
            {
                var target = calls[i].ByTarget[call].Target;
                _called.Add(partition is null ? table.RowOf(target) : table.RowHere(target));
            }
        }

        _called.Sort();
        ReadOnlySpan<int> candidates =
            !runsForAll ? CollectionsMarshal.AsSpan(_called) : reacting is null ? [] : members.Rows;
        _rows = _rows.Length < candidates.Length ? new int[2 * candidates.Length] : _rows;
        _count = 0;
        foreach (var row in candidates)
        {
            if (row >= 0 && members.Contains(row) && partition?.Owns(row) != false && (_count == 0 || _rows[_count - 1] != row))
            {
                _rows[_count++] = row;
            }
        }
    }
}
