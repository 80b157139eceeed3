using ModelDsl.CompilerServices;
using ModelDsl.Spreading;

namespace ModelDsl;

// Checkpoints, and runs that are spread over several processes.
public abstract partial class Simulation
{
    /// <summary>What each worker has sent and holds. Only on the manager, between two instants.</summary>
    internal IReadOnlyList<WorkerReport> SpreadReport => Engine.Spread!.AskForReports();

    /// <summary>False once an instant has been broken off.</summary>
    internal bool IsBetweenInstants => !_hasFailed;

    /// <summary>Gives the whole state at this instant, section by section; some sections are empty.</summary>
    internal void Save(Action<byte[]> emit)
    {
        Start();
        if (_hasFailed)
        {
            throw new InvalidOperationException("Only a run that is between two instants can be saved.");
        }

        Guard(() => Checkpoint.Write(Engine, emit), stopsRun: false, CancellationToken.None);
    }

    /// <summary>
    /// Starts from what <see cref="Save"/> gave, with this run's own seed and parameters, in place of <c>init</c>.
    /// </summary>
    /// <exception cref="SimulationException">The sections are not those of this model.</exception>
    internal void Resume(Func<ReadOnlyMemory<byte>> next)
    {
        RequireNew();
        Begin(spread => (spread is null ? Engine.Resume : (Action<Func<ReadOnlyMemory<byte>>>)spread.Resume)(next), default);
    }

    /// <summary>Runs an action for the host. A fault in it stops the run, as one in an event would.</summary>
    internal void Call(int action, RowTable table, long id, byte[] arguments)
    {
        RefuseInExtern();
        if (_hasFailed)
        {
            throw new InvalidOperationException("An action can be called only between two instants of a run that can go on.");
        }

        Action<int, RowTable, long, byte[]> call = Engine.Spread is { } spread ? spread.Call : Engine.Call;
        Guard(() => call(action, table, id, arguments), stopsRun: true, CancellationToken.None);
    }

    /// <summary>Refuses a model that cannot be spread, naming the line that prevents it.</summary>
    internal void RequireSpreadable()
    {
        if (Info.InTurnSite is { } number && Info.Sites[number] is var site)
        {
            throw new RunException(
                Info.Files[site.File], site.Line, site.Column,
                "this rule runs 'in turn', one agent after another, so the model cannot be spread over workers; "
                + "run it without them, or make the rule simultaneous",
                inner: null);
        }
    }

    /// <summary>Makes this process the manager. The run is then used as always.</summary>
    internal void Spread(IExchange exchange)
    {
        RequireNew();
        RequireSpreadable();
        exchange = exchange is IInterruptibleExchange wire ? new HeedingExchange(Engine, wire) : exchange;
        Engine.Spread = new Spread(Engine, exchange);
    }

    /// <summary>Lets the workers go, and with them the agents that they hold.</summary>
    internal void EndSpread() => Engine.Spread?.End();

    /// <summary>Makes this process a worker, until the manager ends the run.</summary>
    internal void Follow(IExchange exchange)
    {
        Spread(exchange);
        _hasStarted = true;
        Engine.Spread!.Follow();
    }

    private List<Entity> ListElsewhere(RowTable table, int firstKind, int lastKind, bool asShadows)
    {
        if (Engine.Spread!.IsDivided)
        {
            throw Access.OutOfReach(
                table, $"all of {table.KindNames[firstKind]}", "call All directly, not through a delegate or reflection");
        }

        var (views, living) = (new List<Entity>(), new HashSet<long>());
        foreach (var row in table.Pages(RowState.Merged, isPartial: true).SelectMany(page => page))
        {
            living.Add(table.IdOf(row));
            if (table.KindOf(row) >= firstKind && table.KindOf(row) <= lastKind)
            {
                views.Add(table.ViewOf(row, asShadows));
            }
        }

        table.KeepViews(living.Contains);
        return views;
    }

    private void RequireNew()
    {
        if (_hasStarted)
        {
            throw new InvalidOperationException("The simulation has started already.");
        }
    }
}
