using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>Runs a model from instant to instant. The compiler derives one class from this for each model.</summary>
public abstract partial class Engine
{
    internal const int MaxThreads = 1024;

    internal ModelInfo Info { get; }

    internal SimulationOptions Options { get; }

    internal long Tick { get; }

    internal Team Team { get; }

    /// <summary>The context of the engine's own thread.</summary>
    internal Context Main { get; }

    internal Stepper Stepper { get; }

    internal Reaction Reaction { get; }

    internal Claims Claims { get; } = new();

    /// <summary>Null in a model without aggregations.</summary>
    internal Detail? Detail { get; private set; }

    internal RowTable[] Tables { get; private set; } = [];

    internal Level[] Levels { get; private set; } = [];

    internal List<IHashable> OtherState { get; } = [];

    internal List<OverTime> Averages { get; } = [];

    internal bool HasUntidyTables { get; set; }

    /// <summary>Whether the last phase of this instant is over.</summary>
    internal bool HasActed { get; private set; }

    /// <summary>Stops the run between two instants.</summary>
    internal CancellationToken Cancellation { get; set; }

    /// <summary>Stops a loop that does not end, in mid-instant.</summary>
    internal CancellationToken Interruption { get; private set; }

    internal LoopWatch Loops { get; } = new();

    internal long? Until { get; private set; }

    /// <summary>A run without an end stops when nothing more can happen.</summary>
    internal bool IsFinished => Until is { } until ? Clock.Granules >= until : !Stepper.HasClocks && !Agenda.HasPending;

    /// <summary>The next instant at which the model does something, or its end.</summary>
    internal long NextActivity => Math.Min(Math.Min(Stepper.NextEnd, Agenda.NextTime), Until ?? Clock.Never);

    internal int Register(RowTable table) => (Tables = [.. Tables, table]).Length - 1;

    internal int Register(Level level) => (Levels = [.. Levels, level]).Length - 1;

    [MethodImpl(Tuning.Inline)]
    internal ulong KeyNow(ulong purpose) => Rng.Key(KeyOf(purpose), (ulong)Clock.Granules);

    internal void Heed(CancellationToken cancellation)
    {
        Loops.Forget();
        (Cancellation, Interruption) = (cancellation, cancellation.CanBeCanceled ? cancellation : Options.Interruption);
    }

    internal void Resolve() => ResolveParameters(Main);

    /// <summary>Everything before the first agent: parameters, times and data.</summary>
    internal void Open(bool checksLoads)
    {
        if (Info.Refusal is { } refusal)
        {
            throw new SimulationException(refusal);
        }

        if (Options.Until is { } until)
        {
            Until = Clock.FromUnits(until) ?? throw new SettingsException($"A run cannot end at the time {Texts.Of(until)}.");
        }

        ResolveParameters(Main);
        Plan(Main);
        Reaction.Start();
        Stepper.Start();
        Recorder.Start();
        Clock.MoveTo(0);
        OpenLayers(Main);
        if (checksLoads)
        {
            CheckLoads(Main);
        }
    }

    internal void Start()
    {
        Profile?.Enter(EngineWork.Setup);
        Open(checksLoads: false);
        Spread?.Divide();
        AdvanceData(Main);
        AddFirstRows(Main);
        Populate(Main);
        Spread?.EndInit();
        FinishInstant(hasReacted: true);
        Profile?.Leave();
    }

    /// <summary>The last phase of this instant, which comes after the point where a run pauses.</summary>
    [MethodImpl(Tuning.Inline)]
    internal void Act()
    {
        if (!HasActed && Stepper.NextEnd == Clock.Granules)
        {
            Stepper.Act();
        }

        HasActed = true;
    }

    /// <summary>Runs until the clock is at the limit, the run is over, or it is cancelled.</summary>
    [MethodImpl(Tuning.Hot)]
    internal void Advance(long limit)
    {
        Profile?.Enter(EngineWork.Scheduling);
        Watcher?.GoingOn();
        limit = Math.Min(limit, Until ?? Clock.Never);
        while (Clock.Granules < limit && !Cancellation.IsCancellationRequested && (Until is not null || !IsFinished))
        {
            Act();
            var stepEnd = Stepper.NextEnd;
            if (RunsEventsAlone(Math.Min(Math.Min(stepEnd, Recorder.NextTime), limit)))
            {
                continue;
            }

            var next = Math.Min(Math.Min(stepEnd, Agenda.NextTime), Math.Min(Recorder.NextTime, limit));
            Watcher?.Approaching(next);
            Clock.MoveTo(next);
            HasActed = false;
            if (HasDatedData)
            {
                Profile?.Enter(EngineWork.Data);
                AdvanceData(Main);
                Profile?.Leave();
            }

            if (stepEnd == Clock.Granules)
            {
                Agenda.Earliest = stepEnd;
                Reaction.React();
                Main.Mode = Mode.Immediate;
            }

            FinishInstant(hasReacted: stepEnd == Clock.Granules);
        }

        if (IsFinished)
        {
            Recorder.WriteFinal();
        }

        Profile?.Leave();
    }

    /// <summary>The row that an influence reaches, or -1. A member of an aggregate is given back first.</summary>
    [MethodImpl(Tuning.Hot)]
    internal int Reach(RowTable table, long id)
    {
        // All processes apply an influence to an agent that they have borrowed for merging or splitting.
        if (table.Partition is { } partition && !(partition.Merges && partition.Loans.Has(id)))
        {
            if (!partition.Merges)
            {
                partition.Outdate();
            }

            return partition.OwnerOf(id) == Spread!.Rank ? table.RowHere(id) : -1;
        }

        table.OrderById();
        var row = table.RowOf(id);
        if (row >= 0 && table.State[row] == RowState.Merged)
        {
            Detail!.Release(table, row, Main);
        }

        return table.Exists(row) ? row : -1;
    }

    /// <summary>Visible state stays as it is from here to the end of a pass.</summary>
    [MethodImpl(Tuning.Inline)]
    internal void BeginReading() => Detail?.BeginReading();

    /// <param name="isSampling">For averages over time, which every process keeps.</param>
    internal Context BeginObserving(bool isSampling = false)
    {
        if (!isSampling)
        {
            Array.ForEach(Tables, table => table.OrderById());
            Spread?.StandApart(afresh: true);
        }

        (Main.Mode, Main.Actor) = (Mode.Observing, -1);
        Detail?.RefreshAll(Main);
        return Main;
    }

    internal object? ReadStatistic(int statistic)
    {
        try
        {
            return Statistic(statistic, BeginObserving());
        }
        catch (RuleException fault) when (fault.IsAbsence)
        {
            return null;
        }
        finally
        {
            Main.Mode = Mode.Immediate;
        }
    }

    /// <summary>Turns a rule's fault into the error that the modeller sees. Other exceptions stay as they are.</summary>
    internal Exception Explain(Exception fault, Context context)
    {
        if (fault is not (RuleException or OutOfMemoryException))
        {
            return fault;
        }

        var site = Info.Sites[(fault as RuleException)?.Site ?? (context.Actor < 0 ? 0 : Tables[context.Actor].Site)];
        var cause = fault is RuleException ? fault.Message : Room.Lacking("the run");
        var who = context.Actor < 0 ? "" : $"{Tables[context.Actor].Describe(context.Self)}, ";
        return new RunException(
            Info.Files[site.File], site.Line, site.Column, $"{cause} ({who}at time {Clock.Describe(Clock.Granules)})",
            fault.InnerException ?? fault);
    }

    /// <summary>Runs the instants before a time that hold nothing but events, and says whether there were any.</summary>
    [MethodImpl(Tuning.Apart)]
    private bool RunsEventsAlone(long before)
    {
        if (Agenda.NextTime >= before || HasDatedData || SamplesOverTime || SwitchesBodies || Detail is not null || Until is null
            || Watcher is not null)
        {
            return false;
        }

        Agenda.RunUntil(before, Clock, Main);
        if (HasUntidyTables)
        {
            Reshape();
        }

        return true;
    }

    [MethodImpl(Tuning.Inline)]
    private void FinishInstant(bool hasReacted)
    {
        var now = Clock.Granules;
        Agenda.Earliest = now;

        // An instant that exists only for a record or a pause must leave no trace.
        if (Agenda.RunDue(now, Main) | hasReacted)
        {
            if (SwitchesBodies || Detail is not null || HasUntidyTables)
            {
                Reshape();
            }

            if (SamplesOverTime)
            {
                SampleOverTime(BeginObserving(isSampling: true));
                Main.Mode = Mode.Immediate;
            }

            Watcher?.Passed();
        }

        if (Recorder.NextTime == now)
        {
            Recorder.WriteDue();
        }
    }

    [MethodImpl(Tuning.Hot)]
    private void Reshape()
    {
        Profile?.Enter(EngineWork.Reshaping);
        if (SwitchesBodies)
        {
            Reaction.Take(Stage.Activation);
        }

        Detail?.Update(Main);
        for (var table = 0; HasUntidyTables && table < Tables.Length; table++)
        {
            Tables[table].CompactIfUntidy();
        }

        HasUntidyTables = false;
        Profile?.Leave();
    }
}
