using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Syntax;

internal sealed record PoolSyntax(SourceSpan Span, NameSyntax Name, ExpressionSyntax Capacity) : DeclarationSyntax(Span);

internal enum ProcessKind
{
    Activity,
    Station,
    Entry,
    Exit,
}

/// <summary>An activity, or a node of a processing network. The binder checks which clauses each kind may have.</summary>
/// <param name="IsWhole">False if a line could not be read, so that what seems to be missing may have been there.</param>
internal sealed record ProcessSyntax(
    SourceSpan Span,
    ProcessKind Kind,
    NameSyntax Name,
    IReadOnlyList<ParameterSyntax> Parameters,
    IReadOnlyList<ProcessClauseSyntax> Clauses,
    IReadOnlyList<RouteSyntax> Routes,
    IReadOnlyList<ProcessRuleSyntax> Rules,
    bool IsWhole) : DeclarationSyntax(Span);

/// <summary>A word and its values, such as <c>takes 5 min</c> or <c>needs Doctors, 2 of Nurses</c>.</summary>
internal sealed record ProcessClauseSyntax(SourceSpan Span, NameSyntax Word, IReadOnlyList<ExpressionSyntax> Values)
    : SyntaxNode(Span);

/// <summary><c>to Node [if condition | with share]</c>.</summary>
internal sealed record RouteSyntax(SourceSpan Span, NameSyntax Target, ExpressionSyntax? Condition, ExpressionSyntax? Share)
    : SyntaxNode(Span);

/// <summary><c>on start { }</c> and the like.</summary>
internal sealed record ProcessRuleSyntax(SourceSpan Span, NameSyntax Word, BlockSyntax Body) : SyntaxNode(Span);

internal sealed record MessageSyntax(
    SourceSpan Span, NameSyntax Name, IReadOnlyList<ParameterSyntax> Parameters, NameSyntax? Sender, ExpressionSyntax? Priority)
    : DeclarationSyntax(Span);

/// <summary><c>on receive Message [where c] { }</c> or <c>on perceive Event [of parameter] [where c] { }</c>.</summary>
internal sealed record HandlerSyntax(
    SourceSpan Span, bool Perceives, NameSyntax Subject, NameSyntax? Of, ExpressionSyntax? Where, BlockSyntax Body)
    : DeclarationSyntax(Span);

internal sealed record TimerSyntax(SourceSpan Span, NameSyntax Name, ExpressionSyntax? Every, BlockSyntax Body)
    : DeclarationSyntax(Span);

/// <summary><c>start [owner.]name[(arguments)] [after delay | at time]</c>: an activity, an entry or a timer.</summary>
internal sealed record StartSyntax(
    SourceSpan Span,
    ExpressionSyntax? Owner,
    NameSyntax Name,
    IReadOnlyList<ArgumentSyntax> Arguments,
    ExpressionSyntax? After,
    ExpressionSyntax? At) : StatementSyntax(Span);

/// <summary><c>send Message[(arguments)] [from sender] to receivers [after delay | at time]</c>.</summary>
internal sealed record SendSyntax(
    SourceSpan Span,
    NameSyntax Message,
    IReadOnlyList<ArgumentSyntax> Arguments,
    ExpressionSyntax? From,
    ExpressionSyntax To,
    ExpressionSyntax? After,
    ExpressionSyntax? At) : StatementSyntax(Span);
