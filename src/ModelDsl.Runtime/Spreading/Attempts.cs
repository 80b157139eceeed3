using System.Runtime.ExceptionServices;
using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

/// <summary>
/// Runs divided code whose reach is known only as it goes. An agent's code that misses another agent is taken back. The workers
/// then send each other what was missed, and try those agents again. Draws depend on the agent and the time alone, so the last
/// attempt does just what one process would.
/// </summary>
internal sealed class Attempts(Engine engine, Peers peers, List<Partition> partitions) : IPass
{
    // After this many rounds, a chain of references is probably a long one.
    private const int MostRoundsById = 6;

    private IPass _pass = null!;
    private int[] _open = [];
    private bool[] _isDone = [];
    private long[] _ids = [];

    // For each slice, that of its lowest id.
    private (Exception Fault, int Item)?[] _faults = [];

    /// <param name="rows">The agent of each of the pass's items.</param>
    /// <param name="workload">Null to stay on one thread.</param>
    public void Run(Needs needs, RowTable table, int[] rows, IPass pass, Workload? workload)
    {
        partitions.ForEach(partition => partition.Errands.Begin(needs));
        if (needs.Sought.Count > 0)
        {
            Fetch(round: 0);
        }

        partitions.ForEach(partition => partition.Errands.ForgetUse());
        var restores = needs.Changes.ConvertAll(column => column.Remember(rows));
        (_pass, _open, _isDone) = (pass, [.. Enumerable.Range(0, rows.Length)], new bool[rows.Length]);
        _ids = Array.ConvertAll(rows, table.IdOf);
        var round = 0;
        do
        {
            Attempt(workload);
            restores.ForEach(restore => restore(_open));
            engine.Reaction.Withdraw([.. _open.Select(item => _ids[item])]);
        }
        while (Fetch(++round));

        partitions.ForEach(partition => partition.Errands.End());
        if (_open.Length > 0)
        {
            var (fault, item) = _faults.MinBy(found => found is null ? long.MaxValue : _ids[found.Value.Item])!.Value;
            engine.Main.Self = rows[item];
            ExceptionDispatchInfo.Throw(fault);
        }
    }

    // A fault waits until all lower ids are done, since one of those may have a fault too.
    void IPass.Run(Context context, int first, int end)
    {
        for (var turn = first; turn < end; turn++)
        {
            var item = _open[turn];
            if (_faults[context.Slice] is { } found && _ids[found.Item] < _ids[item])
            {
                continue;
            }

            try
            {
                _pass.Run(context, item, item + 1);
            }
            catch (Exception fault) when (fault is RuleException || context.HasMissed)
            {
                if (!context.HasMissed)
                {
                    _faults[context.Slice] = (fault, item);
                    continue;
                }
            }

            _isDone[item] = !context.HasMissed;
            context.ForgetMiss();
        }
    }

    private void Attempt(Workload? workload)
    {
        _faults = new (Exception, int)?[engine.Team.MaxSlices];
        partitions.ForEach(partition => partition.Table.MapGuests());

        // What has been fetched may have replaced members that were rebuilt.
        engine.BeginReading();
        engine.Team.Run(this, _open.Length, workload);
        _open = Array.FindAll(_open, item => !_isDone[item]);
    }

    /// <summary>Says whether any worker has wanted anything.</summary>
    private bool Fetch(int round)
    {
        var (asking, answers, isWanted) = (peers.NewBatch(), peers.NewBatches(), false);
        partitions.ForEach(partition => isWanted |= partition.Errands.Ask(asking, isImpatient: round > MostRoundsById));
        foreach (var (rank, reader) in peers.Broadcast(asking))
        {
            partitions.ForEach(partition => isWanted |= partition.Errands.Answer(reader, answers[rank]));
        }

        if (isWanted)
        {
            var received = peers.Scatter(answers);
            partitions.ForEach(partition => partition.Errands.Take(received));
        }

        return isWanted;
    }
}
