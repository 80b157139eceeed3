namespace ModelDsl.CompilerServices;

/// <summary>The row that a view stands for.</summary>
public readonly record struct Handle(Table Table, long Id);

/// <summary>Implemented by the generated class of each agent, object and cell type.</summary>
public interface IEntity<TSelf>
    where TSelf : IEntity<TSelf>
{
    static abstract (int Table, int FirstKind, int LastKind) Rows { get; }

    static abstract bool BelongsTo(Simulation simulation);
}

/// <summary>Marks the generated classes that implementers extend, for the analyzers.</summary>
[AttributeUsage(AttributeTargets.Class)]
public sealed class ModelTypeAttribute : Attribute;

/// <summary>Marks the partial method of an <c>extern fn</c> with the ways in which the model calls it.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class ExternAttribute : Attribute
{
    public bool Simultaneous { get; set; }

    public bool Observer { get; set; }
}

/// <summary>What the properties of the generated classes call. They hold C# to the rules that the model keeps.</summary>
public static class Access
{
    public static Engine EngineOf(Entity entity) => entity.Handle.Table.Engine;

    /// <summary>The engine, with the run started.</summary>
    public static Engine EngineOf(Simulation simulation) => simulation.Started;

    public static RandomSource RandomOf(Simulation simulation) => new(simulation.Engine);

    public static int RowOf(Entity entity)
    {
        var (table, id) = entity.Handle;
        var row = table.RowOf(id);

        // An agent that dies inside its own extern function can still be read there.
        var context = ContextOf(table.Engine);
        if (row < 0 || (!table.Exists(row) && table.State[row] != RowState.Unborn && !IsActor(context, table, row)))
        {
            throw new InvalidOperationException($"{entity.GetType().Name} {id} is dead; ask IsAlive first.");
        }

        return table.State[row] == RowState.Merged ? table.Engine.Detail!.Refresh(table, row, context) : row;
    }

    /// <summary>The id of an entity of this run, or 0 for null.</summary>
    public static long IdOf(Entity? entity, Table table) => entity is null || entity.Handle.Table == table
        ? entity?.Id ?? 0
        : throw new ArgumentException($"{entity} belongs to another simulation.", nameof(entity));

    public static T Read<T>(Column<T> column, int row)
    {
        var context = ContextOf(column.Table.Engine);
        return context.Mode == Mode.Simultaneous && IsActor(context, column.Table, row) ? column.Pending[row] : column.Values[row];
    }

    public static void Write<T>(Column<T> column, int row, T value)
    {
        var (table, context) = (column.Table, ContextOf(column.Table.Engine));
        if (context.Mode == Mode.Immediate)
        {
            column.SetNow(table.State[row] == RowState.Merged ? table.Engine.Detail!.Release(table, row, context) : row, value);
        }
        else if (context.Mode == Mode.Simultaneous && IsActor(context, table, row))
        {
            column.Pending[row] = value;
        }
        else
        {
            throw new InvalidOperationException(context.Mode == Mode.Observing
                ? $"{column.Name} cannot be changed from a statistic or record."
                : $"A simultaneous rule can change only its own agent, not {column.Name} of {table.Describe(row)}.");
        }
    }

    public static void EnterExtern(Context context) => context.Externs++;

    public static void LeaveExtern(Context context) => context.Externs--;

    /// <summary>The run error for an exception that the C# of an extern function has thrown.</summary>
    public static RuleException Failed(string function, Exception fault, int site) =>
        new(site, $"the C# of {function} failed: {fault.Message.TrimEnd('.')}", inner: fault);

    internal static Context ContextOf(Engine engine)
    {
        foreach (var context in engine.Team.Contexts)
        {
            if (context.ThreadId == Environment.CurrentManagedThreadId)
            {
                return context;
            }
        }

        return engine.Main;
    }

    private static bool IsActor(Context context, Table table, int row) => context.Actor == table.Index && context.Self == row;
}
