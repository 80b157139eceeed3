using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>The first phase of an instant: the levels whose steps end commit their writes and take their influences.</summary>
internal sealed partial class Reaction(Engine engine)
{
    private const int MaxRounds = 1000;
    private const ulong ActionKey = 0xAC7104;
    private const ulong FlushKey = 0xF1054;
    private const ulong ClaimKey = 0xC1A145;

    private readonly Commits _commits = new();
    private readonly List<ActionRound> _rounds = [];
    private readonly List<ActionRound> _gathered = [];
    private readonly List<Reactor> _reactors = [];
    private readonly List<CollectedCalls> _collected = [];
    private Channel[][] _byStage = [];
    private Channel<int>? _birthOrder;
    private int[] _nextBirth = [];
    private bool _hasInfluences;
    private bool _hasClaims;
    private int _round;

    public List<Channel> Channels { get; } = [];

    /// <summary>The channel of each birth, in the order in which they were posted.</summary>
    public Channel<int> BirthOrder => _birthOrder!;

    public bool HasReactors => _reactors.Count + _collected.Count > 0;

    public bool IsEveryLevelReacting { get; private set; }

    public int Register(Channel channel)
    {
        Channels.Add(channel);
        return Channels.Count - 1;
    }

    public void Add(Reactor reactor) => _reactors.Add(reactor);

    public void Add(CollectedCalls calls) => _collected.Add(calls);

    /// <summary>Gives a step to the levels whose only rule is <c>on react</c>.</summary>
    public void SuggestSteps(long tick)
    {
        foreach (var reactor in _reactors.Where(reactor => !reactor.Levels.Any(level => level.HasClock)))
        {
            reactor.Levels[0].Suggest(tick);
        }
    }

    public void Start()
    {
        _birthOrder = new Channel<int>(engine, Stage.Bookkeeping, 0, null, null);
        _nextBirth = new int[Channels.Count];
        _byStage = new Channel[(int)Stage.Bookkeeping][];
        for (var stage = 0; stage < _byStage.Length; stage++)
        {
            _byStage[stage] = [.. Channels.FindAll(channel => (int)channel.Stage == stage)];
        }

        _hasClaims = engine.Tables.Any(table => table.Counted.Length > 0);
        _hasInfluences = Channels.Exists(channel => channel.Stage < Stage.Activation) || _reactors.Count > 0;
        foreach (var actions in Channels.Where(channel => channel.Stage == Stage.Action).GroupBy(channel => channel.Table!))
        {
            _rounds.Add(new ActionRound(engine, actions.Key));
            actions.ToList().ForEach(_rounds[^1].Add);
        }
    }

    public void JoinSlices(int slices)
    {
        foreach (var channel in Channels)
        {
            channel.JoinSlices(slices);
        }
    }

    [MethodImpl(Tuning.Hot)]
    public void ExpectCommit(Rule rule)
    {
        foreach (var column in rule.Writes)
        {
            _commits.Expect(column, rule.Members);
        }
    }

    [MethodImpl(Tuning.Hot)]
    public void React()
    {
        MarkReacting(engine.Clock.Granules);
        _round = 0;
        engine.Spread?.Outdate();
        engine.Profile?.Enter(EngineWork.Commits);
        _commits.CommitDue(IsEveryLevelReacting);
        SettleClaims();
        engine.Profile?.Leave();
        if (_hasInfluences)
        {
            engine.Profile?.Enter(EngineWork.Influences);
            TakeInfluences();
            engine.Profile?.Leave();
        }

        MarkReacting(-1);
        engine.Main.Level = -1;
    }

    /// <summary>Applies, one at a time, all influences of a stage that are due.</summary>
    [MethodImpl(Tuning.Apart)]
    public void Take(Stage stage)
    {
        foreach (var channel in _byStage[(int)stage])
        {
            for (int due = 0, count = channel.BeginDelivery(); due < count; due++)
            {
                DeliverAtOnce(channel, due);
            }
        }

        engine.Spread?.SetAtOwners(false);
    }

    [MethodImpl(Tuning.Hot)]
    public void Deliver(Channel channel, Context context, int row, int due)
    {
        context.Level = channel.AddressOf(due).Level;
        context.Dt = context.Level < 0 ? 0 : engine.Levels[context.Level].Length;
        if (channel.Table is { HoldsAggregates: true } && engine.Spread is not { IsDivided: true })
        {
            channel.Spend(due);
        }

        engine.Deliver(channel.Index, context, row, due);
    }

    /// <summary>Commits the writes of an aggregate that is about to split, and gives it all that is on its way to it.</summary>
    public void Flush(RowTable table, int row, Context context)
    {
        CommitRow(table, row);
        if (_hasInfluences)
        {
            FlushInfluences(table, row, context);
        }
    }

    public void CommitRow(RowTable table, int row)
    {
        for (var i = 0; i < table.Columns.Count; i++)
        {
            table.Columns[i].Commit(new ReadOnlySpan<int>(in row));
        }

        SettleClaims();
    }

    private void FlushInfluences(RowTable table, int row, Context context)
    {
        var outer =
            (context.Mode, context.Actor, context.Self, context.Level, context.Dt, context.Rng, context.Key, context.Order);
        var flushed = 0UL;
        for (var stage = Stage.Addition; stage <= Stage.Action; stage++)
        {
            foreach (var channel in _byStage[(int)stage])
            {
                while (channel.Table == table && table.Dying?.Values[row] != true
                    && channel.Expedite(table.IdOf(row)) is >= 0 and var due)
                {
                    context.Mode = stage == Stage.Action ? Mode.Simultaneous : Mode.Immediate;
                    (context.Actor, context.Self) = (table.Index, row);
                    context.Rng = Rng.For(Rng.Key(engine.KeyNow(FlushKey + (ulong)channel.Index), flushed++), table.IdOf(row));
                    context.Poll(channel.Site);
                    engine.BeginReading();
                    Deliver(channel, context, row, due);
                    CommitRow(table, row);
                }
            }
        }

        foreach (var reactor in _reactors)
        {
            reactor.RunEarly(table, row, context);
        }

        CommitRow(table, row);
        (context.Mode, context.Actor, context.Self, context.Level, context.Dt, context.Rng, context.Key, context.Order) = outer;
    }

    [MethodImpl(Tuning.Apart)]
    private void TakeInfluences()
    {
        TakeCalls();
        if (HasReactors)
        {
            RunReactors();
            TakeCalls(collects: false);
        }

        Take(Stage.Death);
        TakeBirths();
    }

    [MethodImpl(Tuning.Inline)]
    private void MarkReacting(long now)
    {
        IsEveryLevelReacting = true;
        foreach (var level in engine.Levels)
        {
            level.IsReacting = level.HasClock && level.End == now;
            IsEveryLevelReacting &= level.IsReacting || !level.HasClock;
        }
    }

    [MethodImpl(Tuning.Hot)]
    private void DeliverAtOnce(Channel channel, int due)
    {
        var row = channel.Table is null ? 0 : engine.Reach(channel.Table, channel.AddressOf(due).Target);
        if (row >= 0)
        {
            var context = engine.Main;
            (context.Mode, context.Actor, context.Self) = (Mode.Immediate, channel.Table?.Index ?? -1, row);
            Deliver(channel, context, row, due);
        }
        else if (channel.Table is { HoldsAggregates: true })
        {
            // Another worker has delivered it, and a later split must not do so again.
            channel.Spend(due);
        }
    }

    // Calls that are posted for collection after 'on react' has run wait for the next reaction.
    private void TakeCalls(bool collects = true)
    {
        while (true)
        {
            Take(Stage.Addition);
            if (collects)
            {
                Take(Stage.Collection);
            }

            if (!GatherRounds())
            {
                return;
            }

            if (++_round > MaxRounds)
            {
                RuleException.Throw(
                    _gathered[0].Site, $"actions are still calling each other after {MaxRounds:N0} rounds of one reaction");
            }

            RunRound();
        }
    }

    private bool GatherRounds()
    {
        _gathered.Clear();
        foreach (var round in _rounds)
        {
            if (round.Gather())
            {
                _gathered.Add(round);
            }
        }

        return _gathered.Count > 0;
    }

    private void RunRound()
    {
        engine.BeginReading();
        foreach (var round in _gathered)
        {
            round.Run(engine.KeyNow(ActionKey + (ulong)_round));
        }

        foreach (var round in _gathered)
        {
            round.Commit(_commits);
        }

        engine.Spread?.Outdate();
        SettleClaims();
    }

    private void RunReactors()
    {
        _collected.ForEach(calls => calls.Sort());
        RunReactors(immediate: false);
        foreach (var reactor in _reactors)
        {
            reactor.Commit(_commits);
        }

        _round++;
        engine.Spread?.Outdate();
        SettleClaims();
        _collected.ForEach(calls => calls.MarkAnswered());
        RunReactors(immediate: true);

        // Those whom a level's rule has created need their owners before more actions run.
        engine.Spread?.Outdate();
        _collected.ForEach(calls => calls.Clear());
    }

    private void RunReactors(bool immediate)
    {
        foreach (var reactor in _reactors)
        {
            if (reactor.IsImmediate == immediate)
            {
                reactor.Run(engine);
            }
        }
    }

    [MethodImpl(Tuning.Inline)]
    private void SettleClaims()
    {
        if (_hasClaims)
        {
            engine.Claims.Settle(engine.KeyNow(ClaimKey + (ulong)_round), engine.Spread?.Occupancy);
        }
    }

    [MethodImpl(Tuning.Hot)]
    private void TakeBirths()
    {
        if (BirthOrder.Waiting == 0)
        {
            return;
        }

        foreach (var channel in Channels)
        {
            _nextBirth[channel.Index] = 0;
            _ = channel.Stage == Stage.Birth ? channel.TakeDue() : 0;
        }

        for (int i = 0, count = BirthOrder.TakeDue(); i < count; i++)
        {
            engine.Spread?.LetGo();
            DeliverAtOnce(Channels[BirthOrder[i]], _nextBirth[BirthOrder[i]]++);
        }
    }
}
