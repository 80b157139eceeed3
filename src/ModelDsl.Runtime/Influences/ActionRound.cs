using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModelDsl.CompilerServices;

/// <summary>
/// The action calls to one table's agents in one round. Different targets run at once; the calls to one run one by one
/// in an order drawn from the target's own stream, so it favours no caller.
/// </summary>
internal sealed class ActionRound(Engine engine, RowTable table) : IPass
{
    private readonly List<Channel> _channels = [];
    private readonly List<(int Channel, int Due)> _calls = [];

    // The target's row above the call's number: sorting these groups the calls and keeps the callers' order.
    private readonly List<long> _byTarget = [];
    private readonly CallSorter _sorter = new();
    private readonly List<int> _order = [];
    private readonly List<int> _starts = [];
    private readonly List<int> _targets = [];
    private readonly Workload _workload = new();
    private bool _runsInOrder;

    public RowTable Table => table;

    /// <summary>The site of an action that was called in this round.</summary>
    public int Site { get; private set; }

    public void Add(Channel channel)
    {
        _channels.Add(channel);
        _runsInOrder |= channel.RunsInOrder;
    }

    /// <summary>Takes the calls that are due, and says whether there are any.</summary>
    [MethodImpl(Tuning.Hot)]
    public bool Gather()
    {
        _calls.Clear();
        _byTarget.Clear();
        var areAny = false;
        foreach (var channel in _channels)
        {
            for (int due = 0, count = channel.BeginDelivery(); due < count; due++)
            {
                (areAny, Site) = (true, channel.Site);
                if (engine.Reach(table, channel.AddressOf(due).Target) is >= 0 and var row && table.Partition?.Owns(row) != false)
                {
                    _byTarget.Add((long)row << 32 | (uint)_calls.Count);
                    _calls.Add((channel.Index, due));
                }
            }
        }

        return areAny;
    }

    public void Run(ulong key)
    {
        Group();
        var context = engine.Main;
        (context.Mode, context.Actor, context.Key) = (Mode.Simultaneous, table.Index, Rng.Key(key, (ulong)table.Index));
        if (table.Partition is null)
        {
            engine.Team.Run(this, _targets.Count, _runsInOrder ? null : _workload);
        }
        else
        {
            engine.Spread!.React(table, rule: null, [.. _targets], this, _workload);
            _channels.ForEach(channel => channel.SpendAll());
        }
    }

    // A worker without a call may yet be sent an agent that has had one, with its writes still pending.
    public void Commit(Commits commits)
    {
        for (var i = 0; (_targets.Count > 0 || table.Partition is not null) && i < _channels.Count; i++)
        {
            foreach (var column in _channels[i].Writes)
            {
                commits.CommitRows(column, CollectionsMarshal.AsSpan(_targets));
            }
        }
    }

    [MethodImpl(Tuning.Hot)]
    public void Run(Context context, int first, int end)
    {
        for (var target = first; target < end; target++)
        {
            var row = context.Self = _targets[target];
            var order = CollectionsMarshal.AsSpan(_order)[_starts[target].._starts[target + 1]];
            if (table.Partition is not null)
            {
                // An earlier attempt may have shuffled them.
                order.Sort();
            }

            context.Rng = Rng.For(context.Key, table.IdOf(row));
            context.Rng.Shuffle(order);
            for (var i = 0; i < order.Length && table.Dying?.Values[row] != true; i++)
            {
                var (channel, due) = _calls[order[i]];

                // An aggregate that has split since the calls were gathered has had them already.
                if (engine.Reaction.Channels[channel].AddressOf(due).Target != 0)
                {
                    engine.Reaction.Deliver(engine.Reaction.Channels[channel], context, row, due);
                }
            }
        }
    }

    [MethodImpl(Tuning.Hot)]
    private void Group()
    {
        _sorter.Sort(CollectionsMarshal.AsSpan(_byTarget), table.Count);
        _order.Clear();
        _starts.Clear();
        _targets.Clear();
        foreach (var call in _byTarget)
        {
            if (_targets.Count == 0 || _targets[^1] != (int)(call >> 32))
            {
                _targets.Add((int)(call >> 32));
                _starts.Add(_order.Count);
            }

            _order.Add((int)call);
        }

        _starts.Add(_order.Count);
    }
}
