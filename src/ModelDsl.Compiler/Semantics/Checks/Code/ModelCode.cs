using ModelDsl.Compiler.Graphs;

namespace ModelDsl.Compiler.Semantics;

/// <summary>All code of a model, and who calls whom.</summary>
internal sealed class ModelCode
{
    private readonly Dictionary<FunctionSymbol, Routine> _functions = [];

    public ModelCode(ModelSymbol model)
    {
        Model = model;
        Entries = EntryPoints.Of(model);
        var functions = model.Functions
            .Concat(model.Entities.SelectMany(type => type.Functions))
            .Where(function => function is { Kind: FunctionKind.Function, Block: not null })
            .Distinct()
            .Select(function => new Routine(function.Block!, function.Owner, function));
        Routines = [.. Entries.Select(entry => entry.Code), .. functions];
        foreach (var routine in Routines.Where(routine => routine.Function is not null))
        {
            _functions[routine.Function!] = routine;
        }
    }

    public ModelSymbol Model { get; }

    public IReadOnlyList<EntryPoint> Entries { get; }

    /// <summary>
    /// The code that sees only what its level and its agent may: rules and actions, and an agent's timers and rules for
    /// messages and events. Events themselves and <c>init</c> stand outside.
    /// </summary>
    public IEnumerable<EntryPoint> Viewpoints => Entries
        .Where(entry => entry.HasStep
            || entry.Symbol is RuleSymbol { Trigger: Trigger.Create, IsImplied: false, Owner.Kind: not EntityKind.Model })
        .Concat(Routines
            .Where(routine => routine.Function is { IsImplied: true, Owner.Kind: EntityKind.Agent })
            .Select(EntryPoints.OfHandler));

    /// <summary>Those of the entry points, then those of the functions, called or not.</summary>
    public IReadOnlyList<Routine> Routines { get; }

    /// <summary>The functions or actions with a block that a call can reach, given the type of its target.</summary>
    public IEnumerable<Routine> Callees(BoundCall call)
    {
        var type = call.Target.Entity();
        return call.Function.Implementations
            .Where(function => function == call.Function
                || type is null
                || function.Owner!.Extends(type)
                || type.Extends(function.Owner))
            .Where(_functions.ContainsKey)
            .Select(function => _functions[function]);
    }

    /// <summary>Orders routines so that, recursion apart, each comes after all that it calls.</summary>
    public IReadOnlyList<Routine> CalleesFirst(IEnumerable<Routine> routines)
    {
        var all = routines.Distinct().ToList();
        var numbers = Numbering.Of(all);
        var arcs = all.SelectMany(caller => caller.Calls
            .SelectMany(Callees)
            .Where(numbers.ContainsKey)
            .Select(callee => new Arc(numbers[callee], numbers[caller])));
        var components = new Digraph(all.Count, [.. arcs]).Components();
        return [.. all.OrderBy(routine => components[numbers[routine]])];
    }
}
