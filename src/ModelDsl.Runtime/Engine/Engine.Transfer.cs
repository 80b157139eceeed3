using ModelDsl.Spreading;

namespace ModelDsl.CompilerServices;

// Checkpoints, and runs that are spread over several processes.
public abstract partial class Engine
{
    private const ulong HostCallKey = 0xCA11;

    private Formats? _formats;

    /// <summary>Null in a run that has one process.</summary>
    internal Spread? Spread { get; set; }

    internal Formats Formats
    {
        get
        {
            if (_formats is null)
            {
                DeclareFormats(_formats = new Formats());
            }

            return _formats;
        }
    }

    /// <summary>Where this process has the data files, if it is a worker that was sent them.</summary>
    internal Func<string, string>? RedirectsPaths { get; set; }

    /// <summary>What a checkpoint holds beside the tables, events and influences.</summary>
    internal List<(string Name, IStored Part)> StoredParts { get; } = [];

    /// <summary>Whether a long loop has brought every process more agents of split tables than it should hold.</summary>
    protected bool HoldsTooMany => Spread is { HoldsTooMany: true };

    protected internal abstract void PlanSpread(Context c, SpreadPlan plan);

    /// <summary>Runs one of the actions that C# can call.</summary>
    protected virtual void RunAction(int action, Context c, int self, ActionCall arguments)
    {
    }

    protected abstract void DeclareFormats(Formats formats);

    /// <summary>The rows of split tables mean nothing after this.</summary>
    /// <param name="pinned">The tables whose rows stay, since a loop is going through them.</param>
    protected void LetGo(params ReadOnlySpan<RowTable> pinned) => Spread!.LetGo(pinned);

    /// <summary>Runs an action for the host, with immediate effect as in an event.</summary>
    internal void Call(int action, RowTable table, long id, byte[] arguments)
    {
        Array.ForEach(Tables, other => other.OrderById());
        var row = table.RowOf(id);
        (Main.Mode, Main.Actor, Main.Self, Main.Level, Main.Dt) = (Mode.Immediate, table.Index, row, -1, 0);
        Main.Rng = Rng.For(KeyOf(HostCallKey + (ulong)table.Index), table.NextSerial());
        Agenda.Earliest = Clock.Granules + 1;
        RunAction(action, Main, row, new ActionCall(new StateReader(Formats, arguments)));
    }

    /// <summary>Splits the aggregate of a member that the host writes to.</summary>
    internal void Release(RowTable table, long id) => Release(table, table.RowOf(id), Main);

    /// <summary>A data path is relative to the data folder, or else to the model.</summary>
    internal string Locate(string path) =>
        Path.Combine(Options.DataDirectory ?? Path.GetDirectoryName(Info.Files[0]) ?? "", path);

    internal void Resume(Func<ReadOnlyMemory<byte>> next)
    {
        Open(checksLoads: false);
        Spread?.Divide();
        AddFirstRows(Main);
        long time;
        bool hasNewAverages;
        try
        {
            time = Checkpoint.Read(this, next, out hasNewAverages);
        }
        catch (Exception fault) when (StateReader.IsMalformed(fault) || fault is KeyNotFoundException)
        {
            throw Checkpoint.Refusal($"its contents are damaged ({fault.Message.TrimEnd('.')})");
        }

        Spread?.EndInit();
        if (Until < time)
        {
            throw new SettingsException(
                $"The checkpoint is at time {Clock.Describe(time)}, after this run's end at {Clock.Describe(Until.Value)}.");
        }

        Agenda.Earliest = time + 1;
        Stepper.Resume();
        Recorder.Resume();
        AdvanceData(Main);
        if (hasNewAverages)
        {
            SampleOverTime(BeginObserving(isSampling: true));
            Main.Mode = Mode.Immediate;
        }
    }
}
