using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// Only the binder knows these. In the typed model they are entities, events, globals, tallies and functions.

/// <summary>Resources that are all alike: a <c>pool</c>, or the servers of a station.</summary>
internal sealed class PoolSymbol(string name, SourceSpan span, FieldSymbol capacity, FieldSymbol busy) : Symbol(name, span)
{
    public FieldSymbol Capacity { get; } = capacity;

    public FieldSymbol Busy { get; } = busy;
}

/// <param name="Amount">Gives how many are needed; of the activity itself, or free for a station.</param>
internal sealed record Need(PoolSymbol Pool, FunctionSymbol Amount);

/// <summary>An activity or a node. Its functions hold the code that the modeller wrote in its clauses.</summary>
internal abstract class ProcessSymbol(ProcessSyntax syntax) : Symbol(syntax.Name.Text, syntax.Name.Span)
{
    public ProcessSyntax Syntax { get; } = syntax;

    /// <summary>Of a node. Null after a report.</summary>
    public EntityType? Item { get; set; }

    /// <summary>By the word after <c>on</c>.</summary>
    public Dictionary<string, FunctionSymbol> Rules { get; } = [];

    public List<ProcessSymbol> Targets { get; } = [];

    /// <summary>Gives the number of the target, where there is a choice.</summary>
    public FunctionSymbol? Route { get; set; }

    public ProcessClauseSyntax? Clause(string word) => Syntax.Clauses.FirstOrDefault(clause => clause.Word.Text == word);
}

/// <summary>An activity or a station. Each request for it is an object of <see cref="Type"/>.</summary>
internal sealed class ActivitySymbol(ProcessSyntax syntax, EntitySymbol type) : ProcessSymbol(syntax)
{
    public EntitySymbol Type { get; } = type;

    public bool IsStation => Syntax.Kind == ProcessKind.Station;

    public List<Need> Needs { get; } = [];

    public PoolSymbol? Servers { get; set; }

    public FunctionSymbol Duration { get; set; } = null!;

    public FunctionSymbol? Priority { get; set; }

    public FunctionSymbol? Buffer { get; set; }

    /// <summary>Gives how many items a station can work on at once.</summary>
    public FunctionSymbol? Seats { get; set; }

    public FieldSymbol Queue { get; set; } = null!;

    public FieldSymbol Running { get; set; } = null!;

    public FieldSymbol Blocked { get; set; } = null!;

    public TallySymbol Wait { get; set; } = null!;

    public TallySymbol Stay { get; set; } = null!;

    public TallySymbol Preempted { get; set; } = null!;
}

internal sealed class EntrySymbol(ProcessSyntax syntax) : ProcessSymbol(syntax)
{
    /// <summary>The event that <c>start</c> schedules, with the item as its field.</summary>
    public EntitySymbol? Offer { get; set; }

    /// <summary>These give the delay to the next arrival, perhaps optional, and its item.</summary>
    public (FunctionSymbol Delay, FunctionSymbol Item)? Source { get; set; }

    public TallySymbol Arrived { get; set; } = null!;

    public TallySymbol Lost { get; set; } = null!;
}

internal sealed class ExitSymbol(ProcessSyntax syntax) : ProcessSymbol(syntax)
{
    public TallySymbol TimeInSystem { get; set; } = null!;
}

/// <summary>The base of all activities and stations, so that they can compete for pools.</summary>
internal sealed class RequestType(EntitySymbol type, FieldSymbol requested, FieldSymbol entered, FieldSymbol isRunning)
{
    public EntitySymbol Type { get; } = type;

    public FieldSymbol Requested { get; } = requested;

    /// <summary>When a station's item came into the network.</summary>
    public FieldSymbol Entered { get; } = entered;

    public FieldSymbol IsRunning { get; } = isRunning;

    /// <summary>The event that starts what can start, last in its instant.</summary>
    public EntitySymbol Dispatch { get; set; } = null!;

    /// <summary>The event that <c>cancel</c> schedules, if the model has one.</summary>
    public EntitySymbol? Cancellation { get; set; }
}

/// <summary>A rule of an agent for a message or an event. Its function takes the fields of that.</summary>
internal sealed record Handler(HandlerSyntax Syntax, EntitySymbol Subject, List<FieldSymbol> Fields, FunctionSymbol Function);
