using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// Statements. One that is faulty is reported and left out.
internal sealed partial class CodeBinder
{
    private int _loops;

    public BoundBlock BindBlock(BlockSyntax syntax) =>
        InScope(() => new BoundBlock(syntax.Span, [.. syntax.Statements.Select(BindStatement).OfType<BoundStatement>()]));

    private BoundStatement? BindStatement(StatementSyntax syntax) => !model.Resolver.HasStack(syntax.Span) ? null : syntax switch
    {
        BlockSyntax block => BindBlock(block),
        LocalSyntax local => BindLocal(local),
        AssignmentSyntax assignment => WithWaking(BindAssignment(assignment)),
        ExpressionStatementSyntax statement => Evaluate(BindAny(statement.Expression)),
        IfSyntax branch =>
            new BoundIf(syntax.Span, BindAs(branch.Condition, MarsType.Bool), BindBlock(branch.Then), BindElse(branch.Else)),
        IfLetSyntax branch => BindIfLet(branch),
        ForSyntax loop => InScope(() => BindFor(loop)),
        WhileSyntax loop => new BoundWhile(syntax.Span, BindAs(loop.Condition, MarsType.Bool), BindLoopBody(loop.Body)),
        RepeatSyntax loop => new BoundRepeat(syntax.Span, BindAs(loop.Count, MarsType.Int), BindLoopBody(loop.Body)),
        BreakSyntax or ContinueSyntax when _loops == 0 =>
            Reject(NameDiagnostics.Misplaced(
                syntax.Span, syntax.Span.Text, "inside 'for', 'while' or 'repeat'", "To stop a rule early, use 'return'.")),
        BreakSyntax => new BoundBreak(syntax.Span),
        ContinueSyntax => new BoundContinue(syntax.Span),
        ReturnSyntax result => BindReturn(result),
        DieSyntax die => self is { Kind: EntityKind.Agent or EntityKind.Object, IsImplied: false }
            ? new BoundDie(syntax.Span, die.Cause?.Value)
            : Reject(NameDiagnostics.Misplaced(
                syntax.Span with { Length = "die".Length },
                "die",
                "inside an agent or object",
                "To end another's life, write 'kill x'.")),
        KillSyntax kill => BindKill(kill),
        MoveSyntax move => BindMove(move),
        CancelSyntax cancel => BindCancel(cancel),
        StartSyntax start => BindStart(start),
        SendSyntax send => BindSend(send),
        ActivationSyntax activation => BindActivation(activation),
        LoadSyntax load => model.BindLoad(load),
        ErrorStatementSyntax { DeclaredName: { } name } => DeclareBroken(name),
        _ => null,
    };

    private BoundStatement? Reject(Diagnostic diagnostic)
    {
        model.Report(diagnostic);
        return null;
    }

    private BoundStatement? DeclareBroken(NameSyntax name)
    {
        _scopes[^1][name.Text] = new LocalSymbol(name.Text, name.Span, MarsType.Error, isMutable: true);
        return null;
    }

    private BoundLet BindLocal(LocalSyntax syntax)
    {
        var declared = syntax.Type is null ? null : model.BindType(syntax.Type);
        var value = BindAs(syntax.Value, declared);
        return new BoundLet(syntax.Span, Declare(syntax.Name, declared ?? value.Type, syntax.IsVariable), value);
    }

    private BoundStatement? Evaluate(BoundExpression expression) => expression switch
    {
        BoundCall or BoundCreate or BoundSchedule => new BoundEvaluation(expression),
        BoundIntrinsic { Operation: Intrinsic.Take or Intrinsic.AddNode or Intrinsic.Connect } => new BoundEvaluation(expression),
        BoundIntrinsic when expression.Type == MarsType.Nothing => new BoundEvaluation(expression),
        _ => expression.IsFaulty() ? null : Reject(NameDiagnostics.UnusedResult(expression.Span)),
    };

    private BoundBlock? BindElse(StatementSyntax? syntax) => (syntax is null ? null : BindStatement(syntax)) switch
    {
        null => null,
        BoundBlock block => block,
        var branch => new BoundBlock(branch.Span, [branch]),
    };

    private BoundIfLet BindIfLet(IfLetSyntax syntax)
    {
        var value = BindOpened(syntax.Value, "if let");
        var opened = InScope(() => new BoundIfLet(
            syntax.Span,
            Declare(syntax.Name, value.Type),
            value,
            syntax.Condition is null ? null : BindAs(syntax.Condition, MarsType.Bool),
            BindBlock(syntax.Then),
            null));
        return opened with { Else = BindElse(syntax.Else) };
    }

    private BoundFor? BindFor(ForSyntax syntax)
    {
        var query = BindQuery(
            syntax.Variable.Span.To((syntax.Where ?? syntax.Source).Span), syntax.Variable, syntax.Source, syntax.Where, null);
        var block = BindLoopBody(syntax.Body);
        return query is null ? null : new BoundFor(syntax.Span, query, block);
    }

    private BoundBlock BindLoopBody(BlockSyntax syntax)
    {
        _loops++;
        var block = BindBlock(syntax);
        _loops--;
        return block;
    }

    private BoundKill BindKill(KillSyntax syntax)
    {
        var target = Bind(syntax.Target);
        var kind = IsRequest(target.Type) ? null : (target.Type.Required as EntityType)?.Symbol.Kind;
        var hint = kind == EntityKind.Event ? "Use 'cancel' for an event."
            : IsRequest(target.Type) ? "Use 'cancel' for an activity."
            : null;
        return new BoundKill(
            syntax.Span,
            Demand(target, kind is EntityKind.Agent or EntityKind.Object, "an agent or object", hint),
            syntax.Cause?.Value);
    }

    private BoundStatement? BindCancel(CancelSyntax syntax)
    {
        BoundStatement Cancel(BoundExpression target) => IsRequest(target.Type)
            ? CancelRequest(syntax.Span, target)
            : new BoundKill(
                syntax.Span,
                Demand(target, target.Type.Required is EntityType { Symbol.Kind: EntityKind.Event }, "a scheduled event"),
                null);

        BoundQuery? query;
        if (syntax.Target is QuerySyntax)
        {
            query = BindQuery(syntax.Target);
        }
        else
        {
            var target = BindAny(syntax.Target);
            if (target is not Named { Symbol: EntitySymbol type })
            {
                return Cancel(AsValue(target));
            }

            query = QueryOver(Everyone(target.Span, type));
        }

        return query is null
            ? null
            : new BoundFor(syntax.Span, query with { Value = null }, new BoundBlock(syntax.Span, [Cancel(ValueOf(query))]));
    }
}
