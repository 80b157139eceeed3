using Antlr4.Runtime;
using ModelDsl.Compiler.Diagnostics;
using static ModelDsl.Compiler.Syntax.MarsParser;

namespace ModelDsl.Compiler.Syntax;

internal sealed partial class TreeBuilder
{
    private ExpressionSyntax? Optional(ExpressionContext? expression) => expression is null ? null : Expression(expression);

    private ExpressionSyntax? Optional(ValueContext? value) => value is null ? null : Value(value);

    private ExpressionSyntax Value(ValueContext value) => value.binding() is { } binding
        ? new QuerySyntax(
            Span(value),
            Optional(value.expression()),
            Name(binding.name()),
            Operation(binding.operation()),
            Optional(binding.filter()?.expression()))
        : Expression(value.expression());

    private ExpressionSyntax Expression(ExpressionContext expression) => expression.GetChild(0) switch
    {
        ConditionalContext conditional => NestedExpression(conditional, Conditional),
        CreationContext creation => NestedExpression(creation, Creation),
        SchedulingContext scheduling => NestedExpression(scheduling, Scheduling),
        var operation => Operation((OperationContext)operation),
    };

    private ExpressionSyntax NestedExpression<TContext>(TContext context, Func<TContext, ExpressionSyntax> build)
        where TContext : ParserRuleContext => Nested(context, build, span => new ErrorExpressionSyntax(span));

    private ConditionalSyntax Conditional(ConditionalContext choice) =>
        new(Span(choice), Expression(choice.expression(0)), Expression(choice.expression(1)), Expression(choice.expression(2)));

    private CreateSyntax Creation(CreationContext creation) =>
        new(Span(creation), Name(creation.name()), Arguments(creation.arguments()), Optional(creation.expression()));

    private ScheduleSyntax Scheduling(SchedulingContext scheduling)
    {
        var (arguments, time) = (Arguments(scheduling.arguments()), Optional(scheduling.expression()));
        var isDelay = scheduling.AFTER() is not null;
        return new(Span(scheduling), Name(scheduling.name()), arguments, isDelay ? time : null, isDelay ? null : time);
    }

    private ExpressionSyntax Operation(OperationContext operation) => NestedExpression(operation, OperationItself);

    private ExpressionSyntax OperationItself(OperationContext operation)
    {
        var span = Span(operation);
        return operation switch
        {
            NumberContext e => Number(e),
            TextContext e => Text(e.TEXT()),
            WordContext { Start.Type: NONE } => new NoneSyntax(span),
            WordContext { Start.Type: SELF } => new SelfSyntax(span),
            WordContext e => new BoolLiteralSyntax(span, e.Start.Type == TRUE),
            ReferenceContext e => new NameExpressionSyntax(span, Name(e.name())),
            ParenthesizedContext e => new ParenthesizedSyntax(span, Expression(e.expression())),
            CollectionContext e => Collection(e),
            AccessContext e => new MemberAccessSyntax(span, Operation(e.operation()), Name(e.name())),
            CallContext e => new CallSyntax(span, Operation(e.operation()), Arguments(e.arguments())),
            IndexContext e => new IndexSyntax(span, Operation(e.operation()), Expression(e.expression())),
            UnaryContext e =>
                new UnarySyntax(span, e.op.Type == NOT ? UnaryOperator.Not : UnaryOperator.Negate, Operation(e.operation())),
            RateContext e => Rate(e),
            NarrowingContext e => Narrowing(e),
            HereContext e => new NarrowedSourceSyntax(span, Operation(e.operation()), null, null),
            RangeContext e => new RangeSyntax(span, Operation(e.operation(0)), Operation(e.operation(1))),
            TypeTestContext e => new TypeTestSyntax(span, Operation(e.operation()), Name(e.name())),
            _ => Binary((BinaryContext)operation),
        };
    }

    private ExpressionSyntax Rate(RateContext rate) => Unit(rate.unit()) is { } unit
        ? new PerSyntax(Span(rate), Operation(rate.operation()), unit)
        : new ErrorExpressionSyntax(Span(rate));

    private NarrowedSourceSyntax Narrowing(NarrowingContext narrowing)
    {
        var (left, right) = (Operation(narrowing.operation(0)), Operation(narrowing.operation(1)));
        if (narrowing.op.Type == WITHIN)
        {
            return new(Span(narrowing), left, right, null);
        }

        return left is NarrowedSourceSyntax { Radius: not null, Centre: null } within
            ? within with { Span = Span(narrowing), Centre = right }
            : new(Span(narrowing), left, null, right);
    }

    private ExpressionSyntax Binary(BinaryContext binary)
    {
        var kind = OperatorOf(binary.op);
        var (left, right) = (Operation(binary.operation(0)), Operation(binary.operation(1)));
        if (IsComparison(kind) && left is BinarySyntax inner && IsComparison(inner.Operator))
        {
            reporter.Report(SyntaxDiagnostics.ChainedComparison(Span(binary.op)));
            return new ErrorExpressionSyntax(Span(binary));
        }

        return new BinarySyntax(Span(binary), left, kind, Span(binary.op), right);
    }

    private static bool IsComparison(BinaryOperator kind) => kind is >= BinaryOperator.Equal and <= BinaryOperator.GreaterOrEqual;

    private static BinaryOperator OperatorOf(IToken sign) => sign.Type switch
    {
        OR => BinaryOperator.Or,
        AND => BinaryOperator.And,
        EQUAL => BinaryOperator.Equal,
        NOT_EQUAL => BinaryOperator.NotEqual,
        LESS => BinaryOperator.Less,
        LESS_EQUAL => BinaryOperator.LessOrEqual,
        GREATER => BinaryOperator.Greater,
        GREATER_EQUAL => BinaryOperator.GreaterOrEqual,
        COALESCE => BinaryOperator.Coalesce,
        PLUS => BinaryOperator.Add,
        MINUS => BinaryOperator.Subtract,
        TIMES => BinaryOperator.Multiply,
        OVER => BinaryOperator.Divide,
        DIV => BinaryOperator.Div,
        MOD => BinaryOperator.Mod,
        _ => BinaryOperator.Power,
    };

    private ExpressionSyntax Collection(CollectionContext collection)
    {
        var (span, entries) = (Span(collection), collection.entry().Select(Entry).ToList());
        if (entries is [QuerySyntax query])
        {
            return new QueryListSyntax(span, query);
        }

        var isMap = entries is [PairSyntax, ..];
        if (entries.Find(entry => entry is QuerySyntax || (entry is PairSyntax) != isMap) is { } odd)
        {
            reporter.Report(SyntaxDiagnostics.MixedCollection(odd.Span));
            return new ErrorExpressionSyntax(span);
        }

        return isMap ? new MapLiteralSyntax(span, [.. entries.Cast<PairSyntax>()]) : new ListLiteralSyntax(span, entries);
    }

    private ExpressionSyntax Entry(EntryContext entry) => entry.expression() is { } value
        ? new PairSyntax(Span(entry), Value(entry.value()), Expression(value))
        : Value(entry.value());

    private List<ArgumentSyntax> Arguments(ArgumentsContext? list) =>
    [
        .. (list?.argument() ?? []).Select(argument =>
            new ArgumentSyntax(Span(argument), ((Token?)argument.NAME()?.Symbol)?.ToName(), Entry(argument.entry()))),
    ];
}
