using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// Statements. One that is faulty is reported and left out.
internal sealed partial class CodeBinder
{
    private int _loops;

    public BoundBlock BindBlock(BlockSyntax syntax) =>
        InScope(() => new BoundBlock(syntax.Span, [.. syntax.Statements.Select(BindLine).OfType<BoundStatement>()]));

    private BoundStatement? BindLine(StatementSyntax syntax) => Inquired(syntax, BindStatement(syntax));

    private BoundStatement? BindStatement(StatementSyntax syntax) => !model.Resolver.HasStack(syntax.Span) ? null : syntax switch
    {
        BlockSyntax block => BindBlock(block),
        LocalSyntax local => BindLocal(local),
        AssignmentSyntax assignment => WithWaking(BindAssignment(assignment)),
        ExpressionStatementSyntax statement => Evaluate(BindAny(statement.Expression)),
        IfSyntax branch => BindIf(branch),
        IfLetSyntax branch => BindIfLet(branch),
        ForSyntax loop => InScope(() => BindFor(loop)),
        WhileSyntax loop => BindWhile(loop),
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

    private BoundIf BindIf(IfSyntax syntax)
    {
        var condition = BindAs(syntax.Condition, MarsType.Bool);
        var then = Assuming(condition, holds: true, () => BindBlock(syntax.Then));
        var otherwise = Assuming(condition, holds: false, () => BindElse(syntax.Else));
        if (syntax.Then.Statements is [.., ReturnSyntax or DieSyntax or BreakSyntax or ContinueSyntax])
        {
            Assume(condition, holds: false);
        }

        return new BoundIf(syntax.Span, condition, then, otherwise);
    }

    private BoundWhile BindWhile(WhileSyntax syntax)
    {
        var condition = BindAs(syntax.Condition, MarsType.Bool);
        return new BoundWhile(syntax.Span, condition, Assuming(condition, holds: true, () => BindLoopBody(syntax.Body)));
    }

    private BoundIfLet BindIfLet(IfLetSyntax syntax)
    {
        var value = BindOpened(syntax.Value, "if let");
        var opened = InScope(() =>
        {
            var local = Declare(syntax.Name, value.Type);
            var condition = syntax.Condition is null ? null : BindAs(syntax.Condition, MarsType.Bool);
            Assume(condition, holds: true);
            return new BoundIfLet(syntax.Span, local, value, condition, BindBlock(syntax.Then), null);
        });

        // What an 'else if' finds out must not outlast it.
        return opened with { Else = InScope(() => BindElse(syntax.Else)) };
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
            : target.Type is CollectionType ? "Go through them with 'for', and kill each."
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
