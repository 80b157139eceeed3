using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// What follows a dot.
internal sealed partial class CodeBinder
{
    private static readonly Intrinsic[] DateParts =
    [
        Intrinsic.Year, Intrinsic.Month, Intrinsic.Day, Intrinsic.Hour, Intrinsic.Minute, Intrinsic.Second, Intrinsic.Weekday,
        Intrinsic.DayOfYear,
    ];

    private BoundExpression BindMember(BoundExpression target, Use use)
    {
        switch (target)
        {
            case Named named when ProcessMembers(named.Symbol, use.Span) is { } members:
                return Choose($"'{named.Symbol.Name}'", members, use);
            case Named { Symbol: LayerSymbol layer }:
                return Choose(new BoundSingleton(target.Span, layer.Entity), LayerMembers(layer), use);
            case Named { Symbol: LevelSymbol level }:
                return Choose(new BoundSingleton(target.Span, level.Entity), LevelMembers(level), use);
            case Named { Symbol: EnumSymbol values } when use.IsCall && values.Values.Exists(one => one.Name == use.Name.Text):
                return Fail(NameDiagnostics.WrongKind(
                    use.Name.Span, use.Name.Text, "an enum value", "a function", "Remove the parentheses."));
            case Named { Symbol: EnumSymbol values }:
                return Choose($"'{values.Name}'", EnumMembers(values), use);
            case Named { Symbol: TallySymbol tally }:
                return model.IsUsable(tally, target.Span)
                    ? Choose("a tally", TallyMembers(tally), use)
                    : new BoundError(use.Span);
            case Named { Symbol: EntitySymbol type } when model.FindMember(
                type, use.Name.Text) is FunctionSymbol { Calls: not null } action:
                return BindLevelCalls(type, action, use);
            case BodyOf part when HomeOf(part, use.Name.Text) is { } home && home != part.Body:
                return Fail(NameDiagnostics.UnknownMember(
                    use.Name.Span, $"the body '{part.Body}'", use.Name.Text, $"That belongs to the body '{home}'."));
            case BodyOf part:
                return Choose(part.Agent, EntityMembers(part.Agent, part.Body.Owner, part.Body), use);
            case SeriesColumn column:
                return Choose("a column of a series", [new Member("at", at => ReadSeries(column, at))], use);
            case Source source when use.Name.Text == "count":
                return Property("count", span => new BoundReduction(span, MarsType.Int, Reducer.Count, QueryOver(source)))
                    .Bind(use);
        }

        var value = Open(AsValue(target));
        return value.Type switch
        {
            EntityType entity => Choose(value, EntityMembers(value, entity.Symbol, null), use),
            _ when value.IsFaulty() => new BoundError(use.Span),
            _ => Choose(value.Type.Described(), ValueMembers(value), use),
        };
    }

    /// <summary>The body that a member of the same agent is, or is declared in.</summary>
    private BodySymbol? HomeOf(BodyOf part, string name) => model.FindMember(part.Agent.Entity()!, name) switch
    {
        FieldSymbol field => field.Body,
        FunctionSymbol function => function.Body,
        var other => other as BodySymbol,
    };

    private BoundExpression Choose(BoundExpression target, IEnumerable<Member> builtIns, Use use)
    {
        var entity = ((EntityType)target.Type).Symbol;
        model.About(use.Name)?.Offer(
            model.MemberChoices(entity, model.MemberNames(entity)).Concat(BuiltInChoices(builtIns, use.Span)));
        var declared = model.FindMember(entity, use.Name.Text);
        var builtIn = declared is null || declared is FunctionSymbol != use.IsCall
            ? builtIns.FirstOrDefault(member => member.Name == use.Name.Text)
            : null;
        if (model.HasBrokenMember(entity, use.Name.Text) || (declared is null && builtIn is null))
        {
            model.ReportUnknownMember(entity, use.Name, model.MemberNames(entity).Concat(builtIns.Select(member => member.Name)));
            return new BoundError(use.Span);
        }

        return builtIn?.Bind(use) ?? BindSymbol(target, declared!, use);
    }

    private BoundExpression Choose(string owner, IEnumerable<Member> members, Use use)
    {
        model.About(use.Name)?.Offer(BuiltInChoices(members, use.Span));
        var name = use.Name.Text;
        if (members.FirstOrDefault(member => member.Name == name) is { } found)
        {
            return found.Bind(use);
        }

        var names = members.Select(member => member.Name).ToList();
        var hint = Spelling.DidYouMean(name, names)
            ?? (BuiltInFunctions.Contains(name) ? $"Write it as a function: '{name}(…)'."
            : names.Count > 0 ? $"It has {string.Join(", ", names.Take(16))}." : null);
        return Fail(NameDiagnostics.UnknownMember(use.Name.Span, owner, name, hint));
    }

    private BoundExpression BindLevelCalls(EntitySymbol type, FunctionSymbol action, Use use)
    {
        model.Refer(use.Name, action);
        if (use.IsCall || Rule is not { Trigger: Trigger.React, Owner.Kind: EntityKind.Level } || action.Owner != type)
        {
            return Fail(NameDiagnostics.Misplaced(
                use.Span, $"{type.Name}.{action.Name}", $"in a level's 'on react', as '{action.Owner!.Name}.{action.Name}'"));
        }

        return new Source(use.Span, new EntitySource(action.Calls!), new EntityType(action.Calls!));
    }

    private IEnumerable<Member> EnumMembers(EnumSymbol values) => values.Values.Select(value => new Member(
        value.Name,
        use =>
            Property(value.Name, span => new BoundLiteral(span, new EnumType(values), model.Refer(use.Name, value))).Bind(use)));

    private Member[] TallyMembers(TallySymbol tally) =>
    [
        Method("add", MarsType.Nothing, Intrinsic.TallyAdd, tally, null, ("value", tally.Type)),
        Method("count", MarsType.Int, Intrinsic.TallyCount, tally, null),
        Method("sum", tally.Type, Intrinsic.TallySum, tally, null),
        Method("mean", tally.Type, Intrinsic.TallyMean, tally, null),
        Method("min", tally.Type, Intrinsic.TallyMin, tally, null),
        Method("max", tally.Type, Intrinsic.TallyMax, tally, null),
        Method("sd", tally.Type, Intrinsic.TallySd, tally, null),
        new("variance", use => Invoke(use, Squared(use.Span, tally.Type), Intrinsic.TallyVariance, tally, null)),
    ];

    private MarsType Squared(SourceSpan span, RealType type) => Quantity(span, model.Units.Power(type.Unit, 2));

    private Member[] LevelMembers(LevelSymbol level) =>
    [
        Method("step", model.TimeType, Intrinsic.LevelStep, level, null),
        Method("shortenStep", MarsType.Nothing, Intrinsic.ShortenStep, level, null, ("step", model.Duration)),
        Method("resetStep", MarsType.Nothing, Intrinsic.ResetStep, level, null),
    ];

    private IEnumerable<Member> ValueMembers(BoundExpression value) => value.Type switch
    {
        CollectionType collection => CollectionMembers(value, collection),
        VectorType { Component: var component } =>
        [
            Method("x", component, Intrinsic.VectorX, null, value),
            Method("y", component, Intrinsic.VectorY, null, value),
            Method("length", component, Intrinsic.VectorLength, null, value),
        ],
        _ when value.Type == MarsType.Date =>
            DateParts.Select(part => Method(part.WrittenName(), MarsType.Int, part, null, value)),
        _ when value.Type == MarsType.Text =>
        [
            Method("length", MarsType.Int, Intrinsic.TextLength, null, value),
            Method("contains", MarsType.Bool, Intrinsic.TextContains, null, value, ("part", MarsType.Text)),
        ],
        _ => [],
    };

    /// <summary>A member that takes no values. It may be written with or without parentheses.</summary>
    private Member Property(string name, Func<SourceSpan, BoundExpression> bind) =>
        new(name, use => Match(use, []) is null ? new BoundError(use.Span) : bind(use.Span));

    private Member Method(
        string name,
        MarsType result,
        Intrinsic operation,
        Symbol? subject,
        BoundExpression? target,
        params (string Name, MarsType Type)[] parameters) =>
        new(name, use => Invoke(use, result, operation, subject, target, parameters));

    private BoundExpression Invoke(
        Use use,
        MarsType result,
        Intrinsic operation,
        Symbol? subject,
        BoundExpression? target,
        params (string Name, MarsType Type)[] parameters)
    {
        if (Match(use, [.. parameters.Select(parameter => parameter.Name)]) is not { } written)
        {
            return new BoundError(use.Span);
        }

        var arguments = written.Select((argument, i) => BindArgument(argument!, parameters[i].Type));
        return Checked(new BoundIntrinsic(
            use.Span, result, operation, [.. target is null ? arguments : arguments.Prepend(target)], subject));
    }

    /// <summary>A built-in member.</summary>
    private sealed record Member(string Name, Func<Use, BoundExpression> Bind);
}
