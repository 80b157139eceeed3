using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

internal enum FunctionKind
{
    Function,
    Extern,
    Action,

    /// <summary>An action without a block: <c>on react</c> reads its calls.</summary>
    CollectedAction,
}

/// <param name="owner">The type of <c>self</c>. Null for a top-level function; the model's entity for a top-level action.</param>
internal sealed class FunctionSymbol(string name, SourceSpan span, FunctionKind kind, EntitySymbol? owner) : Symbol(name, span)
{
    public FunctionKind Kind { get; } = kind;

    public EntitySymbol? Owner { get; } = owner;

    public BodySymbol? Body { get; set; }

    public List<LocalSymbol> Parameters { get; } = [];

    public MarsType Result { get; set; } = MarsType.Nothing;

    /// <summary>Null for an extern function and a collected action. <c>= expr</c> is a block that returns it.</summary>
    public BoundBlock? Block { get; set; }

    /// <summary>The direct replacements in subtypes. They have this function's parameter and result types.</summary>
    public List<FunctionSymbol> Replacements { get; } = [];

    /// <summary>For a collected action, the entity of its calls.</summary>
    public EntitySymbol? Calls { get; set; }

    public bool IsAction => Kind is FunctionKind.Action or FunctionKind.CollectedAction;

    /// <summary>This function and every one that replaces it, directly or not.</summary>
    public IEnumerable<FunctionSymbol> Implementations => Replacements.SelectMany(other => other.Implementations).Prepend(this);
}

internal enum Trigger
{
    Create,
    Tick,
    Every,
    Monthly,
    Yearly,
    Perceive,
    Decide,
    React,

    /// <summary>The block of an event.</summary>
    Event,
}

/// <param name="span">The rule's heading, such as <c>on every 1 day</c>.</param>
internal sealed class RuleSymbol(SourceSpan span, EntitySymbol owner, Trigger trigger) : Symbol(span.Text, span)
{
    public EntitySymbol Owner { get; } = owner;

    public Trigger Trigger { get; } = trigger;

    /// <summary>Null for a spirit's rule, for an agent without a layer, and for everything that is no agent.</summary>
    public BodySymbol? Body { get; set; }

    public bool InTurn { get; set; }

    /// <summary>For <see cref="Trigger.Every"/>: a duration that is fixed for the run.</summary>
    public BoundExpression? Period { get; set; }

    public int Month { get; set; }

    public int Day { get; set; }

    public BoundBlock Block { get; set; } = new(span, []);
}
