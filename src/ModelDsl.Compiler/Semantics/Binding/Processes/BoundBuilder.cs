using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

/// <summary>Makes the symbols and code that a declaration implies. All of it stands at one place in the text.</summary>
internal sealed class BoundBuilder(ModelBinder binder, SourceSpan span)
{
    private ModelSymbol Model => binder.Model;

    public BoundExpression Now => binder.TimeType == MarsType.Int
        ? new BoundConversion(binder.Duration, Intrinsic(MarsType.Int, Semantics.Intrinsic.Now))
        : Intrinsic(binder.Duration, Semantics.Intrinsic.Now);

    /// <summary>The caller has tested that the value is there and of this type.</summary>
    public static BoundExpression As(BoundExpression value, MarsType type) =>
        value.Type == type ? value
        : value.Type is OptionalType && type is not OptionalType ? As(new BoundUnwrap(value), type)
        : new BoundConversion(type, value) { Narrows = !value.Type.ConvertsTo(type) };

    public static BoundExpression As(BoundExpression value, EntitySymbol type) => As(value, new EntityType(type));

    public static BoundStatement Do(BoundExpression expression) => new BoundEvaluation(expression);

    public EntitySymbol NewType(string name, EntityKind kind, long priority = 0)
    {
        var type = new EntitySymbol(name, span, kind) { IsImplied = true, Priority = priority };
        Model.Entities.Add(type);
        return type;
    }

    public FieldSymbol NewField(EntitySymbol owner, string name, MarsType type)
    {
        var field = new FieldSymbol(name, span, owner) { Type = type, IsImplied = true };
        owner.Fields.Add(field);
        return field;
    }

    public FieldSymbol NewGlobal(string name, MarsType type) => NewField(Model.Entity, name, type);

    public TallySymbol NewTally(string name)
    {
        var tally = new TallySymbol(name, span) { IsImplied = true };
        Model.Tallies.Add(tally);
        return tally;
    }

    public FunctionSymbol NewFunction(
        string name, EntitySymbol? owner, MarsType result, params (string Name, MarsType Type)[] parameters)
    {
        var function = new FunctionSymbol(name, span, FunctionKind.Function, owner) { Result = result, IsImplied = true };
        function.Parameters.AddRange(parameters.Select(parameter => Local(parameter.Name, parameter.Type)));
        (owner?.Functions ?? Model.Functions).Add(function);
        return function;
    }

    public void NewRule(EntitySymbol owner, Trigger trigger, params BoundStatement?[] statements)
    {
        var rule = new RuleSymbol(span, owner, trigger) { Block = Block(statements), IsImplied = true };
        owner.Rules.Add(rule);
        Model.Rules.Add(rule);
    }

    public LocalSymbol Local(string name, MarsType type, bool isMutable = false) => new(name, span, type, isMutable);

    public BoundExpression Int(long value) => new BoundLiteral(span, MarsType.Int, value);

    public BoundExpression Real(double value, MarsType? type = null) => new BoundLiteral(span, type ?? MarsType.Real, value);

    public BoundExpression Bool(bool value) => new BoundLiteral(span, MarsType.Bool, value);

    public BoundExpression None(MarsType type) => new BoundLiteral(span, type.Optional(), null);

    public BoundExpression Self(EntitySymbol type) => new BoundSelf(span, type);

    public BoundExpression Read(LocalSymbol local) => new BoundLocal(span, local);

    public BoundExpression Read(FieldSymbol global) => Read(new BoundSingleton(span, Model.Entity), global);

    public BoundExpression Read(LocalSymbol owner, FieldSymbol field) => Read(Read(owner), field);

    public BoundExpression Read(BoundExpression owner, FieldSymbol field) => new BoundField(span, owner, field);

    /// <summary>False for none and for the dead.</summary>
    public BoundExpression Is(BoundExpression value, EntitySymbol type) => new BoundTypeTest(span, value, type);

    public BoundExpression IsAlive(BoundExpression value) => Is(value, ((EntityType)value.Type.Required).Symbol);

    public BoundExpression Not(BoundExpression value) => new BoundUnary(span, UnaryOperator.Not, value);

    /// <summary>A comparison gives a bool, and anything else the type of its left side.</summary>
    public BoundExpression Op(BoundExpression left, BinaryOperator operation, BoundExpression right) =>
        new BoundBinary(span, operation >= BinaryOperator.Equal ? MarsType.Bool : left.Type, operation, left, right);

    public BoundExpression All(IEnumerable<BoundExpression> conditions) =>
        conditions.DefaultIfEmpty(Bool(true)).Aggregate((left, right) => Op(left, BinaryOperator.And, right));

    public BoundExpression Intrinsic(MarsType type, Intrinsic operation, params BoundExpression[] arguments) =>
        new BoundIntrinsic(span, type, operation, arguments);

    public BoundExpression Length(BoundExpression collection) => Intrinsic(MarsType.Int, Semantics.Intrinsic.Length, collection);

    public BoundExpression Item(BoundExpression collection, BoundExpression index) =>
        new BoundIndex(span, ((CollectionType)collection.Type).Item, collection, index);

    public BoundExpression Call(FunctionSymbol function, params BoundExpression[] arguments) =>
        CallOn(null, function, arguments);

    public BoundExpression CallOn(BoundExpression? target, FunctionSymbol function, params BoundExpression[] arguments) =>
        new BoundCall(
            span,
            function.Owner is null ? null : As(target!, function.Owner),
            function,
            [.. arguments.Select((argument, i) => As(argument, function.Parameters[i].Type))]);

    /// <summary>Without a delay, the event is for this very instant.</summary>
    public BoundSchedule Schedule(EntitySymbol @event, BoundExpression? delay, params BoundExpression[] values) => new(
        span,
        @event,
        [.. values.Select((value, i) => new FieldValue(@event.Fields[i], As(value, @event.Fields[i].Type)))],
        delay,
        IsAbsolute: delay is null);

    public BoundQuery Query(QuerySource source, LocalSymbol variable, BoundExpression? filter = null) =>
        new(span, source, variable, null, filter, null);

    public BoundBlock Block(params BoundStatement?[] statements) => new(span, [.. statements.OfType<BoundStatement>()]);

    public BoundStatement Let(LocalSymbol local, BoundExpression value) => new BoundLet(span, local, As(value, local.Type));

    public BoundStatement Set(BoundExpression target, BoundExpression value) =>
        new BoundAssignment(span, target, null, As(value, target.Type));

    public BoundStatement Raise(BoundExpression target, BoundExpression? by = null) =>
        new BoundAssignment(span, target, BinaryOperator.Add, by ?? Int(1));

    public BoundStatement Lower(BoundExpression target, BoundExpression? by = null) =>
        new BoundAssignment(span, target, BinaryOperator.Subtract, by ?? Int(1));

    /// <summary>Changes a collection; the last argument is an item.</summary>
    public BoundStatement Edit(Intrinsic operation, BoundExpression collection, params BoundExpression[] arguments) =>
        Do(Intrinsic(
            MarsType.Nothing,
            operation,
            [collection, .. arguments.Take(arguments.Length - 1), As(arguments[^1], ((CollectionType)collection.Type).Item)]));

    public BoundStatement DropFirst(BoundExpression collection) =>
        Do(Intrinsic(((CollectionType)collection.Type).Item, Semantics.Intrinsic.Take, collection));

    public BoundStatement Tally(TallySymbol tally, BoundExpression? value = null) =>
        Do(new BoundIntrinsic(span, MarsType.Nothing, Semantics.Intrinsic.TallyAdd, [value ?? Real(1)], tally));

    public BoundStatement If(BoundExpression condition, params BoundStatement?[] then) =>
        new BoundIf(span, condition, Block(then), null);

    public BoundStatement IfElse(BoundExpression condition, BoundBlock then, BoundBlock otherwise) =>
        new BoundIf(span, condition, then, otherwise);

    /// <summary>Runs the statements with a value that may be optional, if it is there.</summary>
    public BoundStatement IfLet(LocalSymbol local, BoundExpression value, params BoundStatement?[] then) =>
        value.Type is OptionalType
            ? new BoundIfLet(span, local, new BoundUnwrap(value), null, Block(then), null)
            : Block([Let(local, value), .. then]);

    public BoundStatement While(BoundExpression condition, params BoundStatement?[] body) =>
        new BoundWhile(span, condition, Block(body));

    public BoundStatement For(BoundQuery query, params BoundStatement?[] body) => new BoundFor(span, query, Block(body));

    public BoundStatement Break() => new BoundBreak(span);

    public BoundStatement Return(BoundExpression? value = null) => new BoundReturn(span, value);

    public BoundStatement Kill(BoundExpression target, string? cause = null) => new BoundKill(span, target, cause);

    /// <summary>Stops the run, with a plain clause as its cause.</summary>
    public BoundStatement FailIf(BoundExpression condition, string cause) =>
        If(condition, Do(Intrinsic(MarsType.Nothing, Semantics.Intrinsic.Fail, new BoundLiteral(span, MarsType.Text, cause))));
}
