using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace ModelDsl.CompilerServices;

/// <summary>The last phase of an instant: begins the levels' steps and runs the rules that are due.</summary>
internal sealed class Stepper(Engine engine) : IPass
{
    // Below this many agents everything fits in the cache, in whatever order it is visited.
    private const int SpatialOrderFrom = 4096;
    private const int Batch = 16;

    private readonly List<Rule> _rules = [];
    private Level[] _clocked = [];
    private int[] _turns = [];
    private Rule _rule = null!;
    private bool _prefetches;
    private bool _isDivided;
    private bool _isOutOfOrder;
    private bool _skipsIdleSteps;

    /// <summary>When the next step ends.</summary>
    public long NextEnd { get; private set; } = Clock.Never;

    public bool HasClocks => _clocked.Length > 0;

    public IReadOnlyList<Rule> Rules => _rules;

    /// <summary>Rules run in the order in which they are added.</summary>
    public void Add(Rule rule) => _rules.Add(rule);

    public void Start()
    {
        foreach (var rule in _rules.OrderBy(rule => rule.Levels.Length))
        {
            rule.Timing.Fit(engine.Clock, rule.Levels, rule.Site);
        }

        engine.Reaction.SuggestSteps(engine.Tick);
        if (_rules.Find(rule => !rule.Levels.Any(level => level.HasClock)) is { } idle)
        {
            RuleException.Throw(idle.Site, "this rule runs at each step, but its level has no steps; give the level an 'every'");
        }

        _clocked = [.. engine.Levels.Where(level => level.HasClock)];
        NextEnd = HasClocks ? 0 : Clock.Never;
        _skipsIdleSteps = _clocked.Length == 1 && _rules.Count > 0 && engine.Detail is null && !engine.Reaction.HasReactors;
    }

    /// <summary>Goes on from the steps that a checkpoint has left the levels in.</summary>
    public void Resume()
    {
        _rules.ForEach(rule => rule.Timing.SkipTo(engine.Clock, rule.Levels.Max(level => level.Began)));
        NextEnd = HasClocks ? _clocked.Min(level => level.End) : Clock.Never;
    }

    [MethodImpl(Tuning.Hot)]
    public void Act()
    {
        var now = engine.Clock.Granules;
        engine.Spread?.Prepare();
        NextEnd = Clock.Never;
        foreach (var level in _clocked)
        {
            if (level.End == now)
            {
                level.BeginStep();
            }

            NextEnd = Math.Min(NextEnd, level.End);
        }

        foreach (var table in engine.Tables)
        {
            table.Acting = table.Count;
        }

        var isIdle = _skipsIdleSteps;
        foreach (var rule in _rules)
        {
            if (EarliestBeginning(rule.Levels, now) is { } level && rule.Timing.Claim(engine.Clock, level) is > 0 and var dt)
            {
                isIdle = false;
                Run(rule, level, dt);
            }
        }

        if (isIdle)
        {
            SkipIdleSteps();
        }

        // An event in mid-step can commit an aggregate's pending writes, which a copy from before its rules lacks.
        engine.Spread?.Outdate();
        (engine.Main.Mode, engine.Main.Level) = (Mode.Immediate, -1);
    }

    [MethodImpl(Tuning.Hot)]
    void IPass.Run(Context context, int first, int end)
    {
        if (!_isOutOfOrder)
        {
            RunStretch(context, first, end);
        }
        else if (FaultIn(context, first, end) is { } fault)
        {
            ThrowLowest(fault, context, first, end);
        }
    }

    [MethodImpl(Tuning.Apart)]
    private RuleException? FaultIn(Context context, int first, int end)
    {
        try
        {
            RunBatches(context, first, end);
            return null;
        }
        catch (RuleException fault) when (fault.InnerException is not OperationCanceledException)
        {
            return fault;
        }
    }

    // The order by place depends on the workers and on what has been observed, and the error must not.
    private void ThrowLowest(RuleException fault, Context context, int first, int end)
    {
        var (table, order, faulty) = (_rule.Members.Table, _rule.CountsRows ? null : context.Order, context.Self);
        for (var turn = 1 + (order is null ? faulty : Array.IndexOf(order, faulty, first)); turn < end; turn++)
        {
            var row = order?[turn] ?? turn;
            if (row >= 0 && table.IdOf(row) < table.IdOf(faulty) && FaultIn(context, turn, turn + 1) is { } lower)
            {
                (fault, faulty) = (lower, row);
            }
        }

        context.Self = faulty;
        ExceptionDispatchInfo.Throw(fault);
    }

    [MethodImpl(Tuning.Hot)]
    private void RunBatches(Context context, int first, int end)
    {
        var rule = _rule;
        if (!_prefetches || rule.Order is not { } index)
        {
            RunStretch(context, first, end);
            return;
        }

        // Neighbours in space lie anywhere in the columns, so each batch asks for the rows that the next ones will need.
        ReadOnlySpan<int> rows = index.RowsByPlace;
        var lookAhead = index.NeighbourSpan + 4 * Batch;
        for (var batch = first; batch < end; batch += Batch)
        {
            Prefetch(rule.Writes, rows, batch + 2 * Batch, pending: true);
            Prefetch(rule.Sees, rows, batch + lookAhead, pending: false);
            RunStretch(context, batch, Math.Min(batch + Batch, end));
        }
    }

    [MethodImpl(Tuning.Inline)]
    private void RunStretch(Context context, int first, int end)
    {
        if (_isDivided)
        {
            engine.Spread!.RunStretch(_rule, context, _rule.CountsRows ? null : context.Order, first, end);
        }
        else
        {
            engine.RunPass(_rule.Pass, context, first, end);
        }
    }

    [MethodImpl(Tuning.Inline)]
    private static void Prefetch(Column[] columns, ReadOnlySpan<int> rows, int first, bool pending)
    {
        for (var i = 0; i < columns.Length && first + Batch <= rows.Length; i++)
        {
            columns[i].Prefetch(rows.Slice(first, Batch), pending);
        }
    }

    // Periods such as a minute and ten minutes, rounded to millionths of an hour, have a common step of one granule.
    private void SkipIdleSteps()
    {
        NextEnd = Clock.Never;
        foreach (var rule in _rules)
        {
            NextEnd = Math.Min(NextEnd, rule.Timing.NextDue(engine.Clock));
        }

        NextEnd = _clocked[0].IdleUntil(NextEnd);
    }

    [MethodImpl(Tuning.Inline)]
    private static Level? EarliestBeginning(Level[] levels, long now)
    {
        Level? earliest = null;
        foreach (var level in levels)
        {
            earliest = level.Began == now && !(earliest?.End <= level.End) ? level : earliest;
        }

        return earliest;
    }

    [MethodImpl(Tuning.Inline)]
    private static ArraySegment<int> ActingRows(Selection members)
    {
        var rows = members.Rows;
        var count = rows.Count;
        while (count > 0 && rows[count - 1] >= members.Table.Acting)
        {
            count--;
        }

        return rows[..count];
    }

    [MethodImpl(Tuning.Hot)]
    private void Run(Rule rule, Level level, double dt)
    {
        var (context, table) = (engine.Main, rule.Members.Table);
        (_rule, context.Dt, context.Level, context.Actor) = (rule, dt, level.Index, table.Index);
        context.Key = engine.KeyNow(rule.Key);
        if (rule.Mode == RuleMode.InTurn)
        {
            RunInTurn(rule, context);
            return;
        }

        context.Mode = Mode.Simultaneous;
        engine.BeginReading();
        (_prefetches, _isOutOfOrder, _isDivided) = (false, table.IsArranged, engine.Spread?.BeginPass(rule) == true);
        if (!_isDivided && table.Partition is not null)
        {
            engine.Reaction.ExpectCommit(rule);
            engine.Spread!.RunTogether(rule);
            return;
        }

        var items = _isDivided && engine.Spread!.Rank == 0 ? 0 : rule.CountsRows ? table.Acting : Order(rule, context);
        if (items == 0 && !_isDivided)
        {
            return;
        }

        engine.Reaction.ExpectCommit(rule);
        if (rule.Mode == RuleMode.SimultaneousInOrder)
        {
            engine.RunPass(rule.Pass, context, 0, items);
        }
        else if (!_isDivided || !engine.Spread!.TryAttempts(rule, items))
        {
            engine.Team.Run(this, items, rule.Workload);
        }

        if (_isDivided)
        {
            engine.Spread!.EndPass(rule);
        }
    }

    [MethodImpl(Tuning.Hot)]
    private int Order(Rule rule, Context context)
    {
        var table = rule.Members.Table;
        var isByPlace = rule.Order is not null && table.Living >= SpatialOrderFrom && table.Acting == table.Count;
        if (isByPlace)
        {
            rule.Order!.Prepare();
            if (rule.MayArrange && table.ArrangeIfDue(rule.Order.RowsByPlace))
            {
                rule.Order.Prepare();
            }

            (_prefetches, _isOutOfOrder) = (!table.IsArranged, true);
        }

        var rows = isByPlace ? rule.Order!.RowsByPlace : ActingRows(rule.Members);
        context.Order = rows.Array!;
        return rows.Count;
    }

    [MethodImpl(Tuning.Hot)]
    private void RunInTurn(Rule rule, Context context)
    {
        var rows = ActingRows(rule.Members);
        if (_turns.Length < rows.Count)
        {
            _turns = new int[rows.Array!.Length];
        }

        rows.CopyTo(_turns);
        var rng = Rng.For(context.Key, 0);
        rng.Shuffle(_turns.AsSpan(0, rows.Count));
        foreach (var index in rule.Neglects)
        {
            index.Invalidate();
        }

        (context.Mode, context.Order) = (Mode.Immediate, _turns);
        engine.RunPass(rule.Pass, context, 0, rows.Count);
    }
}
