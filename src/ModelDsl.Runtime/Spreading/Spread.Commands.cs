using System.Diagnostics;
using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

/// <summary>What one worker has sent and holds.</summary>
/// <param name="Agents">Those of split tables that it owns.</param>
/// <param name="TableBytes">The memory of all its tables, shadows and whole tables included.</param>
internal sealed record WorkerReport(int Rank, long BytesSent, long Agents, long TableBytes);

// The manager drives the clock, and the workers follow its commands. Between those that all carry out in lockstep, the
// manager stands apart, and the workers only answer its questions.
internal sealed partial class Spread
{
    private const double ShortestLegSeconds = 0.1;
    private const double LongestLegSeconds = 0.5;

    private readonly StateWriter _hostWrites = new(engine.Formats);
    private long _leg = 1;
    private bool _standsApart;
    private bool _areMembersStale;
    private bool _mayHaveFailedUnheard;

    private enum Command
    {
        Start,
        Resume,
        Act,
        Advance,
        Release,
        Call,

        // The rest are questions.
        Lend,
        Refresh,
        Survey,
        Influences,
        Report,
    }

    /// <summary>Whether all processes are running the model together.</summary>
    public bool IsLockstep { get; private set; }

    /// <summary>Whether what is running is the host's own C#, between two instants.</summary>
    public bool IsWithHost => !IsLockstep && engine.Main.Mode == Mode.Immediate;

    /// <summary>Changes whenever the state may have.</summary>
    public long Epoch { get; private set; }

    public void Start() => Together(Command.Start, [], engine.Start);

    /// <summary>Passes each section on to the workers, who keep what is theirs.</summary>
    public void Resume(Func<ReadOnlyMemory<byte>> next) => Together(Command.Resume, [], () => engine.Resume(() =>
    {
        var (section, batch) = (next(), Peers.NewBatch());
        batch.Write(section.ToArray());
        Peers.Hear(batch);
        return section;
    }));

    /// <summary>The last phase of this instant, after which the next one is known.</summary>
    public void Act() => Together(Command.Act, [], engine.Act);

    /// <summary>Goes on in legs, between which the run can be cancelled and its records find the workers at leisure.</summary>
    public void Advance(long limit)
    {
        // A step whose rules have acted is finished, or a checkpoint would make them act again.
        var cancellation = engine.HasActed ? default : engine.Cancellation;
        engine.Cancellation = default;
        do
        {
            var (now, start) = (engine.Clock.Granules, Stopwatch.GetTimestamp());
            var end = Math.Min(Math.Min(limit, engine.Recorder.NextTime), now + Math.Min(_leg, Clock.Never - now));
            end = cancellation.IsCancellationRequested ? now : end;
            Together(Command.Advance, [end], () => engine.Advance(end));
            var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            var canGrow = seconds < ShortestLegSeconds && end - now == _leg;
            _leg = canGrow ? 2 * _leg : seconds > LongestLegSeconds ? Math.Max(1, _leg / 2) : _leg;
        }
        while (engine.Clock.Granules < limit && !engine.IsFinished && !cancellation.IsCancellationRequested);
    }

    /// <summary>Sends a host's write with the next command, to whoever has the agent by then.</summary>
    /// <returns>The agent's row, which a split changes.</returns>
    public int Write<T>(Column<T> column, int row, T value)
    {
        var (table, id) = (column.Table, column.Table.IdOf(row));
        if (table.State[row] == RowState.Merged)
        {
            Together(Command.Release, [table.Index, id], () => engine.Release(table, id));
            row = table.RowOf(id);
        }

        _hostWrites.Write(table.Index);
        _hostWrites.Write(table.Columns.Index().First(own => own.Item == column).Index);
        _hostWrites.Write(id);
        _hostWrites.Write(value);
        Epoch++;

        // Where members are split, restore reads no other member.
        _areMembersStale |= Detail is not null && (table.HoldsAggregates || !table.HoldsMembers);
        return row;
    }

    /// <summary>Has all processes run an action that the host has called, as they would for an event.</summary>
    public void Call(int action, RowTable table, long id, byte[] arguments) =>
        Together(Command.Call, [action, table.Index, id], () => engine.Call(action, table, id, arguments), arguments);

    /// <summary>Leaves the lockstep, after which the manager's loans are its own affair.</summary>
    /// <param name="afresh">Whether to give back those that it has already.</param>
    public void StandApart(bool afresh = false)
    {
        HearOfFaults();
        if (afresh || !_standsApart || _areMembersStale)
        {
            (IsLockstep, _standsApart) = (false, true);
            Recall();
        }

        if (_areMembersStale)
        {
            _areMembersStale = false;
            RefreshMembers();
        }
    }

    public List<(int Rank, StateReader Reader)> AskForRows(RowTable table, long[] request) =>
        Ask(Command.Lend, [table.Index, .. request]);

    public List<(int Rank, StateReader Reader)> AskForSurvey(Survey survey, long firstId) =>
        Ask(Command.Survey, [_plan.Surveys.IndexOf(survey), firstId]);

    /// <summary>For a checkpoint, fills the manager's channels with what waits at the workers.</summary>
    public void AskForInfluences()
    {
        var routed = engine.Reaction.Channels.FindAll(channel => channel.IsRouted);
        if (routed.Count > 0)
        {
            var replies = Ask(Command.Influences, []);
            routed.ForEach(channel => channel.Route(batches: null, freshOnly: false));
            replies.ForEach(reply => routed.ForEach(channel => channel.Read(reply.Reader)));
        }
    }

    public List<WorkerReport> AskForReports() => Ask(Command.Report, []).ConvertAll(
        reply => new WorkerReport(reply.Rank, reply.Reader.Read<long>(), reply.Reader.Read<long>(), reply.Reader.Read<long>()));

    public void End() => Peers.Close();

    /// <summary>A worker's whole life. A fault of its own goes to the manager, who reports it.</summary>
    public void Follow()
    {
        try
        {
            while (true)
            {
                Obey(Peers.Hear(Peers.NewBatch()));
            }
        }
        catch (Exception fault) when (fault is not PeerLostException)
        {
            var context = engine.Main;
            var table = context.Actor >= 0 ? engine.Tables[context.Actor] : IsDivided ? _ownTable : null;
            var id = (uint)context.Self < table?.Count ? table.IdOf(context.Self) : 0;
            Peers.Close(engine.Explain(fault, context), new FaultOrder(_stretch, id));
        }
    }

    private void Order(Command command, long[] arguments, byte[] more)
    {
        var batch = Peers.NewBatch();
        batch.Write((int)command);
        batch.WriteAll(arguments);
        batch.Write(more);
        batch.Write(_standsApart);
        batch.Append(_hostWrites.Take());
        Peers.Hear(batch);
    }

    private void Together(Command command, long[] arguments, Action work, byte[]? more = null)
    {
        Order(command, arguments, more ?? []);
        try
        {
            InLockstep(command, work);
        }
        catch (Exception fault) when (fault is RuleException { InnerException: null } or { InnerException: RuleException })
        {
            // The workers have come to the same fault, unless one has met an earlier one of its own.
            HearOfFaults();
            throw;
        }
        finally
        {
            _mayHaveFailedUnheard = false;
        }
    }

    // A worker's fault travels with the next exchange, and its rules may have needed none since.
    private void HearOfFaults()
    {
        if (_mayHaveFailedUnheard && !Peers.IsClosed)
        {
            _mayHaveFailedUnheard = false;
            Peers.Broadcast(Peers.NewBatch());
        }
    }

    private void InLockstep(Command command, Action work)
    {
        if (_standsApart)
        {
            Recall();
        }

        _partitions.ForEach(partition => partition.SurveyedHalo = null);
        (IsLockstep, _standsApart, _areMembersStale, Epoch) = (true, false, true, Epoch + 1);
        _mayHaveFailedUnheard = command is Command.Act or Command.Advance;
        try
        {
            work();
            HearOfFaults();
        }
        finally
        {
            IsLockstep = false;
        }
    }

    private List<(int Rank, StateReader Reader)> Ask(Command question, long[] arguments)
    {
        StandApart();
        Order(question, arguments, []);
        if (question == Command.Survey)
        {
            RunSurvey(_plan.Surveys[(int)arguments[0]], arguments[1]);
        }
        else if (question == Command.Refresh)
        {
            engine.Detail!.RefreshOwn(engine.Main);
        }

        return Peers.SendToManager(Peers.NewBatch());
    }

    private void RefreshMembers()
    {
        Detail?.ForgetUnbuilt();
        if (Detail is not null && Array.Exists(engine.Tables, table => table.HasMerged))
        {
            Ask(Command.Refresh, []).ForEach(reply => Detail.ReadUnbuilt(reply.Reader));
        }
    }

    private void Obey(StateReader order)
    {
        var (command, arguments, more) = ((Command)order.Read<int>(), order.ReadAll<long>(), order.Read<byte[]>());
        _standsApart = order.Read<bool>();
        while (!order.IsAtEnd)
        {
            var table = engine.Tables[order.Read<int>()];
            var (column, id) = (table.Columns[order.Read<int>()], order.Read<long>());
            table.OrderById();
            column.ReadAndSet(order, table.Partition is null ? table.RowOf(id) : table.RowHere(id));
        }

        if (command >= Command.Lend)
        {
            Recall();
            Peers.SendToManager(Answer(command, arguments));
            return;
        }

        InLockstep(command, command switch
        {
            Command.Start => engine.Start,
            Command.Resume => () => engine.Resume(() => Peers.Hear(Peers.NewBatch()).Read<byte[]>()),
            Command.Act => engine.Act,
            Command.Advance => () => engine.Advance(arguments[0]),
            Command.Release => () => engine.Release(engine.Tables[arguments[0]], arguments[1]),
            _ => () => engine.Call((int)arguments[0], engine.Tables[arguments[1]], arguments[2], more),
        });
    }

    private StateWriter Answer(Command question, long[] arguments)
    {
        var reply = Peers.NewBatch();
        switch (question)
        {
            case Command.Lend:
                engine.Tables[arguments[0]].Partition!.Loans.Lend(reply, arguments.AsSpan(1));
                break;
            case Command.Refresh:
                engine.Main.Actor = -1;
                Detail!.ForgetUnbuilt();
                engine.Detail!.RefreshOwn(engine.Main);
                Detail.WriteUnbuilt(reply);
                break;
            case Command.Survey:
                var survey = _plan.Surveys[(int)arguments[0]];
                engine.BeginObserving(isSampling: true);
                RunSurvey(survey, arguments[1]);
                survey.Answer(reply);
                engine.Main.Mode = Mode.Immediate;
                break;
            case Command.Influences:
                foreach (var channel in engine.Reaction.Channels.Where(channel => channel.IsRouted))
                {
                    channel.Route(batches: null, freshOnly: false);
                    channel.Write(reply, freshOnly: false);
                }

                break;
            default:
                reply.Write(Peers.BytesSent);
                reply.Write(_partitions.Sum(partition => (long)partition.OwnRows));
                reply.Write(engine.Tables.Sum(table => table.Bytes));
                break;
        }

        return reply;
    }

    /// <summary>Brings the workers the shadows that a survey needs, and works out this process's share of a page.</summary>
    private void RunSurvey(Survey survey, long firstId)
    {
        var (table, halos, renewed) = (survey.Table, survey.Needs.Halos, new List<Partition>());
        foreach (var partition in _partitions.Where(partition => halos.Count > 0 && partition.Stripes is not null))
        {
            // The agents that are surveyed have to be in their owners' stripes.
            var halo = halos.GetValueOrDefault(partition.Table);
            if ((partition.Table == table || halos.ContainsKey(partition.Table)) && !(partition.SurveyedHalo >= halo))
            {
                partition.SurveyedHalo = halo;
                renewed.Add(partition);
            }
        }

        Renew(renewed);
        Array.ForEach(Rank == 0 ? [] : engine.Tables, other => other.OrderById());
        var (home, stripes) = (_plan.Homes.GetValueOrDefault(table), StripesOf(table));
        survey.Rows = Array.FindAll(
            Rank == 0 ? [] : table.RowsBetween(firstId, firstId + PageSize),
            row => table.Partition?.Owns(row) ?? OwnerOfWhole(table, home, stripes, row) == Rank);
        BeginDivided();
        RunOwn(survey.Needs, table, survey.Rows, survey, workload: null);
        EndDivided();
    }
}
