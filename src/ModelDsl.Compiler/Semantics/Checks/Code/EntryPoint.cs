using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

/// <summary>How a piece of code is run, which decides what it may do.</summary>
internal enum RunMode
{
    /// <summary>Evaluated once, before the run.</summary>
    Fixed,
    Observer,

    /// <summary>An aggregation's <c>take</c>, <c>affinity</c>, <c>remember</c> and <c>split when</c>.</summary>
    Appraisal,
    Restore,
    Merge,
    Default,

    /// <summary>The filter or value of a query, inside code of another mode.</summary>
    Query,
    Simultaneous,
    Immediate,
}

/// <summary>Code that the simulation itself starts, as opposed to a function, which runs as its caller does.</summary>
/// <param name="Title">A noun phrase for messages, such as "the statistic 'wealth'".</param>
internal sealed record EntryPoint(RunMode Mode, string Title, SourceSpan Span, Routine Code)
{
    /// <summary>The rule, action, scenario, recurring event or field that the code belongs to.</summary>
    public Symbol? Symbol { get; init; }

    /// <summary>The type of <c>self</c>, where <c>self</c> is the one who acts.</summary>
    public EntitySymbol? Actor { get; init; }

    /// <summary>In <c>restore</c>, the member, who acts in place of <c>self</c>.</summary>
    public LocalSymbol? Member { get; init; }

    public BodySymbol? Body => (Symbol as RuleSymbol)?.Body ?? (Symbol as FunctionSymbol)?.Body ?? (Symbol as FieldSymbol)?.Body;

    public bool HasStep => Symbol is FunctionSymbol or RuleSymbol { Trigger: not (Trigger.Create or Trigger.Event) };

    /// <summary>The title at the start of a sentence.</summary>
    public string Subject => char.ToUpperInvariant(Title[0]) + Title.Substring(1);
}
