using ModelDsl.Compiler.Diagnostics;
using static ModelDsl.Compiler.Syntax.MarsParser;

namespace ModelDsl.Compiler.Syntax;

internal sealed partial class TreeBuilder
{
    private BlockSyntax Block(BlockContext block) => new(Span(block), [.. block.statementLine().Select(StatementLine)]);

    private BlockSyntax? Optional(BlockContext? block) => block is null ? null : Block(block);

    private StatementSyntax StatementLine(StatementLineContext line)
    {
        if (!IsBroken(line))
        {
            return Nested(line.statement(), Statement, span => new ErrorStatementSyntax(span, null));
        }

        var (first, second) = (FirstToken(line), tokens.At(line.Start.TokenIndex + 2));
        var declares = first.Type is LET or VAR || (first.Type == NAME && tokens.At(second.TokenIndex + 1).Type == ASSIGN);
        return new ErrorStatementSyntax(SpanOfLine(line), declares && second.IsName ? second.ToName() : null);
    }

    private StatementSyntax Statement(StatementContext statement)
    {
        var span = Span(statement);
        return statement switch
        {
            LocalStatementContext s =>
                new LocalSyntax(span, s.VAR() is not null, Name(s.name()), Annotation(s.annotation()), Value(s.value())),
            IfStatementContext s => Branch(s.branch()),
            ForStatementContext s => For(s, s.binding()),
            WhileStatementContext s => new WhileSyntax(span, Expression(s.expression()), Block(s.block())),
            RepeatStatementContext s => new RepeatSyntax(span, Expression(s.expression()), Block(s.block())),
            BreakStatementContext => new BreakSyntax(span),
            ContinueStatementContext => new ContinueSyntax(span),
            ReturnStatementContext s => new ReturnSyntax(span, Optional(s.value())),
            DieStatementContext s => new DieSyntax(span, OptionalText(s.TEXT())),
            KillStatementContext s => new KillSyntax(span, Expression(s.expression()), OptionalText(s.TEXT())),
            MoveStatementContext s => Move(s),
            CancelStatementContext s => new CancelSyntax(span, Value(s.value())),
            ActivationStatementContext s => Activation(s),
            LoadStatementContext s => new LoadSyntax(span, Name(s.name()), DataSource(s.dataSource()), Mappings(s.mappings())),
            StartStatementContext s => Start(s),
            SendStatementContext s => Send(s),
            CommandStatementContext s => new ExpressionStatementSyntax(
                span, s.creation() is { } creation ? Creation(creation) : Scheduling(s.scheduling())),
            _ => AssignmentOrCall((OperationStatementContext)statement),
        };
    }

    private StatementSyntax Branch(BranchContext branch)
    {
        var (test, then) = (Expression(branch.expression()), Block(branch.block(0)));
        var otherwise = branch.branch() is { } next
            ? Nested(next, Branch, span => new BlockSyntax(span, [new ErrorStatementSyntax(span, null)]))
            : Optional(branch.block(1));
        if (branch.name() is not { } name)
        {
            return new IfSyntax(Span(branch), test, then, otherwise);
        }

        var (value, condition) = SplitAtFirstAnd(test);
        return new IfLetSyntax(Span(branch), Name(name), value, condition, then, otherwise);
    }

    private static (ExpressionSyntax Value, ExpressionSyntax? Condition) SplitAtFirstAnd(ExpressionSyntax test)
    {
        if (test is not BinarySyntax { Operator: BinaryOperator.And or BinaryOperator.Or } binary)
        {
            return (test, null);
        }

        var (value, condition) = SplitAtFirstAnd(binary.Left);
        if (condition is not null)
        {
            return (value, binary with { Span = condition.Span.To(binary.Span), Left = condition });
        }

        return binary.Operator == BinaryOperator.And ? (binary.Left, binary.Right) : (test, null);
    }

    private ForSyntax For(ForStatementContext loop, BindingContext binding) => new(
        Span(loop),
        Name(binding.name()),
        Operation(binding.operation()),
        Optional(binding.filter()?.expression()),
        Block(loop.block()));

    private MoveSyntax Move(MoveStatementContext move)
    {
        var kind = tokens[move.Start.TokenIndex + 1].Type switch { TO => MoveKind.To, BY => MoveKind.By, _ => MoveKind.Toward };
        return new(Span(move), kind, Expression(move.expression(0)), Optional(move.expression(1)), Optional(move.block()));
    }

    private StatementSyntax Activation(ActivationStatementContext activation)
    {
        var (span, activates) = (Span(activation), activation.Start.Type == ACTIVATE);
        switch (Operation(activation.operation()))
        {
            case NameExpressionSyntax body:
                return new ActivationSyntax(span, activates, null, body.Name);
            case MemberAccessSyntax body:
                return new ActivationSyntax(span, activates, body.Target, body.Name);
            case var other:
                reporter.Report(SyntaxDiagnostics.Expected(other.Span, "the name of a body", "For example: activate radio"));
                return new ErrorStatementSyntax(span, null);
        }
    }

    private StatementSyntax AssignmentOrCall(OperationStatementContext statement)
    {
        var (span, left) = (Span(statement), Operation(statement.operation()));
        if (statement.op is { } sign)
        {
            BinaryOperator? combined = sign.Type switch
            {
                PLUS_ASSIGN => BinaryOperator.Add,
                MINUS_ASSIGN => BinaryOperator.Subtract,
                TIMES_ASSIGN => BinaryOperator.Multiply,
                OVER_ASSIGN => BinaryOperator.Divide,
                _ => null,
            };
            return new AssignmentSyntax(span, left, combined, Span(sign), Value(statement.value()));
        }

        if (left is CallSyntax)
        {
            return new ExpressionStatementSyntax(span, left);
        }

        reporter.Report(SyntaxDiagnostics.NotAStatement(span, left switch
        {
            _ when statement.Start.Type == MINUS => Hints.BreakAfterOperator,
            BinarySyntax { Operator: BinaryOperator.Equal } => "Write '=' to give something a new value.",
            NameExpressionSyntax or MemberAccessSyntax => "To call a function or an action, add '()'.",
            _ => "Store it with 'let', or give it back with 'return'.",
        }));
        return new ErrorStatementSyntax(span, null);
    }
}
