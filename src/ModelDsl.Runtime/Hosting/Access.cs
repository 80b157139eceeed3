namespace ModelDsl.CompilerServices;

/// <summary>The row that a view stands for.</summary>
/// <param name="IsShadow">Whether the view reads only what other agents do.</param>
public readonly record struct Handle(RowTable Table, long Id, bool IsShadow)
{
    internal int Row
    {
        get
        {
            Table.OrderById();
            var row = IsShadow && Table.Engine.Spread!.IsWithHost
                ? Table.Partition!.Loans.Find(Id, isPartial: true)
                : Table.RowOf(Id);

            // The rules bring all that they can pass to C#, so this view was kept from before, and its agent may be anywhere.
            return row < 0 && Table.Partition is not null && Table.Engine.Spread!.IsDivided
                ? throw Access.OutOfReach(Table, $"{Table.KindNames[0]} {Id}", "keep agents in the model's fields, not in C#")
                : row;
        }
    }
}

/// <summary>Implemented by the generated class of each agent, object and cell type, and by each agent's interface.</summary>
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
        var (table, id, _) = entity.Handle;
        var row = entity.Handle.Row;

        // An agent that dies inside its own extern function can still be read there.
        var context = ContextOf(table.Engine);
        if (row < 0 || (!table.Exists(row) && table.State[row] != RowState.Unborn && !IsActor(context, table, row)))
        {
            throw new InvalidOperationException($"{entity.GetType().Name} {id} is dead; ask IsAlive first.");
        }

        return table.State[row] == RowState.Merged ? table.Engine.Detail!.Refresh(table, row, context) : row;
    }

    /// <summary>The id of an entity of this run, or 0 for null.</summary>
    public static long IdOf(Entity? value, RowTable table, bool mayBeNull) => value switch
    {
        null => mayBeNull ? 0 : throw new ArgumentNullException(nameof(value), "The model does not allow none here."),
        _ when value.Handle.Table == table => value.Id,
        _ => throw new ArgumentException($"{value} belongs to another simulation.", nameof(value)),
    };

    public static T Read<T>(Column<T> column, int row)
    {
        var context = ContextOf(column.Table.Engine);
        var seesOwnWrites = context.Mode == Mode.Simultaneous && IsActor(context, column.Table, row);
        return seesOwnWrites ? column.Pending[row] : column.Values[row];
    }

    public static void Write<T>(Column<T> column, int row, T value)
    {
        var (table, context) = (column.Table, ContextOf(column.Table.Engine));
        if (context.Mode == Mode.Immediate)
        {
            if (table.Engine.Spread is { IsLockstep: false } spread)
            {
                row = spread.Write(column, row, value);
            }

            var isMerged = table.State[row] == RowState.Merged;
            column.SetNow(isMerged ? table.Engine.Detail!.Release(table, row, context) : row, value);
            if (column.IsMirrored)
            {
                table.InvalidateIndexes();
            }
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

    public static IReadOnlyList<TTo> ToList<TFrom, TTo>(ModelList<TFrom> items, Func<TFrom, TTo> convert) =>
        [.. items.Select(convert)];

    /// <summary>Entries whose key has died are left out.</summary>
    public static IReadOnlyDictionary<TKey, TValue> ToDictionary<TFromKey, TFromValue, TKey, TValue>(
        ModelMap<TFromKey, TFromValue> map, Func<TFromKey, TKey?> key, Func<TFromValue, TValue> value)
        where TFromKey : notnull
        where TKey : notnull =>
        new OrderedDictionary<TKey, TValue>(
            from entry in map
            let converted = key(entry.Key)
            where converted is not null
            select KeyValuePair.Create(converted, value(entry.Value)));

    public static ModelList<TTo> ToModelList<TFrom, TTo>(IReadOnlyList<TFrom> items, Func<TFrom, TTo> convert) =>
        ModelList<TTo>.Of([.. items.Select(convert)]);

    public static ModelMap<TKey, TValue> ToMap<TFromKey, TFromValue, TKey, TValue>(
        IReadOnlyDictionary<TFromKey, TFromValue> entries, Func<TFromKey, TKey> key, Func<TFromValue, TValue> value)
        where TKey : notnull
    {
        var map = new ModelMap<TKey, TValue>();
        foreach (var entry in entries)
        {
            map.Set(key(entry.Key), value(entry.Value), site: 0);
        }

        return map;
    }

    /// <summary>The number of an enum's value, which C# would let be any int.</summary>
    public static int Choice(int value, int count) => (uint)value < (uint)count
        ? value
        : throw new ArgumentOutOfRangeException(nameof(value), value, "This is not one of the enum's values.");

    public static int? NumberOf(object? name, string[] names) => name is null ? null : Array.IndexOf(names, name);

    public static void EnterExtern(Context context) => context.Externs++;

    public static void LeaveExtern(Context context)
    {
        context.Externs--;
        if (context.ExternFault is { } fault)
        {
            throw fault;
        }
    }

    /// <summary>The run error for an exception that the C# of an extern function has thrown.</summary>
    public static RuleException Failed(string function, Exception fault, int site) =>
        new(site, $"the C# of {function} failed: {fault.Message.TrimEnd('.')}", inner: fault);

    /// <summary>Stops the run even if the C# catches it, since that would go on differently than in one process.</summary>
    internal static RuleException OutOfReach(RowTable table, string wanted, string advice)
    {
        var fault = new RuleException(table.Site, $"an extern function asks for {wanted}, which its worker lacks; {advice}");
        Array.ForEach(table.Engine.Team.Contexts, context => context.ExternFault = fault);
        return fault;
    }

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

    private static bool IsActor(Context context, RowTable table, int row) =>
        context.Actor == table.Index && context.Self == row;
}
