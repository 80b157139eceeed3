using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// Plain names. The model's own win over the built-in ones.
internal sealed partial class CodeBinder
{
    private static readonly string[] BuiltInValues = ["now", "dt", "date", "pi"];

    private static readonly Dictionary<string, string> OtherLanguages = new()
    {
        ["random"] = "uniform",
        ["rand"] = "uniform",
        ["log"] = "ln",
        ["len"] = "count",
        ["size"] = "count",
        ["avg"] = "mean",
        ["average"] = "mean",
        ["int"] = "floor",
        ["ceiling"] = "ceil",
        ["str"] = "text",
        ["time"] = "now",
        ["ticks"] = "now",
        ["null"] = "none",
        ["nil"] = "none",
        ["None"] = "none",
        ["this"] = "self",
        ["True"] = "true",
        ["False"] = "false",
    };

    /// <summary>Those whose members are in scope, innermost first. The model's are the globals.</summary>
    private EntitySymbol[] Owners =>
        self is null || self == model.Model.Entity ? [model.Model.Entity]
        : self.Layer is { } layer && layer.Entity != self ? [self, layer.Entity, model.Model.Entity]
        : [self, model.Model.Entity];

    private static BoundExpression Instance(SourceSpan span, EntitySymbol owner) =>
        owner.IsSingleton ? new BoundSingleton(span, owner) : new BoundSelf(span, owner);

    private BoundExpression BindSelf(SourceSpan span) => self is { IsSingleton: false }
        ? new BoundSelf(span, self)
        : Fail(NameDiagnostics.Misplaced(span, "self", "inside an agent, object, event, cell, feature, node or edge"));

    private BoundExpression BindCall(CallSyntax call, MarsType? expected) => call.Callee switch
    {
        NameExpressionSyntax name => BindName(new Use(call.Span, name.Name, call.Arguments), expected),
        MemberAccessSyntax access => BindMember(BindAny(access.Target), new Use(call.Span, access.Name, call.Arguments)),
        _ => Demand(Bind(call.Callee), false, "the name of a function", "To multiply, write '*' before the parenthesis."),
    };

    private BoundExpression BindName(Use use, MarsType? expected)
    {
        var name = use.Name;
        model.About(name)?.Offer(NameChoices(use.Span, expected));
        var local = FindLocal(name.Text);
        if (local is not null && !use.IsCall)
        {
            return Narrowed(new BoundLocal(use.Span, model.Refer(name, local)));
        }

        // A name of the wrong kind, or a field that has no value yet, is used only if nothing else has the name.
        (EntitySymbol Owner, Symbol Symbol)? unfit = null;
        foreach (var owner in Owners)
        {
            var symbol = model.FindMember(owner, name.Text);
            if (owner.Kind == EntityKind.Model ? model.IsBroken(name.Text) : model.HasBrokenMember(owner, name.Text))
            {
                return new BoundError(use.Span);
            }

            if (symbol is not null && (symbol is FunctionSymbol == use.IsCall || symbol is FunctionSymbol { Calls: not null })
                && !IsUnset(symbol))
            {
                return BindSymbol(Instance(use.Name.Span, owner), symbol, use);
            }

            unfit ??= symbol is null ? null : (owner, symbol);
        }

        return (use.IsCall ? BindBuiltIn(use, expected) : BindEnumValue(name, expected) ?? BindBuiltInValue(use))
            ?? OwnBuiltIns(use.Span).FirstOrDefault(member => member.Name == name.Text)?.Bind(use)
            ?? (Observes && !use.IsCall ? model.InlineStatistic(name) : null)
            ?? (unfit is var (holder, found) ? BindSymbol(Instance(use.Name.Span, holder), found, use) : null)
            ?? (local is null ? Unknown(use, expected) : Fail(
                NameDiagnostics.WrongKind(name.Span, name.Text, "a value", "a function")));
    }

    /// <summary>Whether this is a field that gets its value no earlier than the one whose default is being bound.</summary>
    private bool IsUnset(Symbol symbol) => Initialises is not null && self is { Kind: not EntityKind.Model }
        && self.AllFields.SkipWhile(field => field != Initialises).Contains(symbol);

    private BoundExpression? BindEnumValue(NameSyntax name, MarsType? expected)
    {
        var values = model.EnumValuesCalled(name.Text);
        var value = values.FirstOrDefault(candidate => new EnumType(candidate.Owner) == expected?.Required)
            ?? (values is [var only] ? only : null);
        return value is not null ? new BoundLiteral(name.Span, new EnumType(value.Owner), model.Refer(name, value))
            : values.Count == 0 ? null
            : expected == MarsType.Error ? new BoundError(name.Span)
            : Fail(NameDiagnostics.AmbiguousValue(name.Span, name.Text, values[0].Owner.Name, values[1].Owner.Name));
    }

    private BoundExpression? BindBuiltInValue(Use use)
    {
        switch (use.Name.Text)
        {
            case "now":
                return Checked(new BoundIntrinsic(use.Span, model.TimeType, Intrinsic.Now, []));
            case "dt":
                return Checked(new BoundIntrinsic(use.Span, model.TimeType, Intrinsic.Dt, []));
            case "date":
                model.UseCalendar(use.Span);
                return new BoundIntrinsic(use.Span, MarsType.Date, Intrinsic.Date, []);
            case "pi":
                return new BoundLiteral(use.Span, MarsType.Real, Math.PI);
            case "value" when Initialises is not null && self is { Kind: EntityKind.Cell, Layer.CellRaster: { } raster }:
                return model.IsUsable(raster, use.Span)
                    ? new BoundIntrinsic(use.Span, raster.Value, Intrinsic.PixelValue, [new BoundSelf(use.Span, self)], raster)
                    : new BoundError(use.Span);
            case "members" when Aggregation is { Members: null, Roles.Count: > 1 }:
                return Fail(SpaceDiagnostics.MixedMembers(use.Span, Aggregation.Name));
            default:
                return null;
        }
    }

    private IEnumerable<Member> OwnBuiltIns(SourceSpan span) => self?.Kind switch
    {
        null or EntityKind.Model => [],
        EntityKind.Layer => LayerMembers(self.Layer!),
        EntityKind.Level => LevelMembers(model.Model.Levels.Find(level => level.Entity == self)!),
        _ => EntityMembers(new BoundSelf(span, self), self, null),
    };

    private BoundError Unknown(Use use, MarsType? expected)
    {
        var name = use.Name.Text;
        if (Owners.Any(model.IsIncomplete) || model.Log.IsFull)
        {
            return new BoundError(use.Span);
        }

        if (!use.IsCall && BuiltInFunctions.Contains(name) && !model.IsUnit(name))
        {
            return Fail(NameDiagnostics.WrongKind(use.Span, name, "a function", "a value", $"Call it: '{name}(…)'."));
        }

        if (use.IsCall && BuiltInValues.Contains(name))
        {
            return Fail(NameDiagnostics.WrongKind(use.Name.Span, name, "a value", "a function", "Remove the parentheses."));
        }

        var own = Owners.SelectMany(owner =>
            model.MemberNames(owner).Where(other => model.FindMember(owner, other) is FunctionSymbol == use.IsCall));
        var others = use.IsCall ? BuiltInFunctions : _scopes.SelectMany(scope => scope.Keys)
            .Concat(["now", "date"])
            .Concat(OwnBuiltIns(use.Span).Select(member => member.Name))
            .Concat((expected?.Required as EnumType)?.Symbol.Values.Select(value => value.Name) ?? [])
            .Concat(Observes ? model.StatisticNames : []);
        var hint = Spelling.DidYouMean(name, others.Concat(own));
        hint = OtherLanguages.TryGetValue(name, out var meant) && BuiltInFunctions.Contains(meant) == use.IsCall
            ? $"Did you mean '{meant}'?"
            : use.IsCall ? Substitute(name) ?? hint : hint ?? Whereabouts(name);
        return Fail(NameDiagnostics.Unknown(use.Name.Span, use.IsCall ? "function" : "value", name, hint));
    }

    /// <summary>What to do about a function that other languages have.</summary>
    private static string? Substitute(string name) => name switch
    {
        "median" or "percentile" or "quantile" =>
            "In a function, put the values in a 'var' list, '.sort()' it, and take the item at the rank you want.",
        "sd" or "std" or "stdev" or "variance" =>
            "A 'tally' has '.sd' and '.variance'. Over a query, take 'mean((x.v - m) ^ 2 for x in …)' around the mean 'm'.",
        "print" or "println" or "printf" => "Write values with a 'record', or follow a run with 'mars run --log'.",
        _ => null,
    };

    private string? Whereabouts(string name) =>
        name is "position" or "cell" ? $"Only an agent with a place has one. For another's, write 'other.{name}'."
        : model.StatisticNames.Contains(name) ? "That is a statistic, which only statistics and records can use."
        : model.Model.Entities.Find(entity => entity.Fields.Exists(field => field.Name == name)) is { } owner
            ? $"{owner.Written()} has a field of that name. Say whose, as in '{(owner.IsSingleton ? owner.Name : "x")}.{name}'."
        : model.IsUnit(name) ? $"A unit needs a number before it: '1 {name}'."
        : null;

    /// <summary>A declared name, as a member of <paramref name="target"/>.</summary>
    private BoundExpression BindSymbol(BoundExpression target, Symbol symbol, Use use)
    {
        model.Refer(use.Name, symbol);
        if (symbol is FunctionSymbol function)
        {
            return use.IsCall ? BindInvocation(function.Owner is null ? null : target, function, use)
                : function.Calls is not null ? BindOwnCalls(target, function, use)
                : Fail(NameDiagnostics.WrongKind(
                    use.Name.Span, symbol.Name, symbol.Described(), "a value", $"Call it: '{symbol.Name}(…)'."));
        }

        if (use.IsCall)
        {
            var hint = symbol is EntitySymbol type
                ? $"Write '{(type.Kind == EntityKind.Event ? "schedule" : "create")} {type.Name}(…)'."
                : "Remove the parentheses.";
            return Fail(NameDiagnostics.WrongKind(use.Name.Span, symbol.Name, symbol.Described(), "a function", hint));
        }

        return symbol switch
        {
            FieldSymbol or ParameterSymbol when !model.Resolver.Resolve(symbol, use.Name.Span) => new BoundError(use.Span),
            FieldSymbol { Owner.Layer.Kind: LayerKind.Series } column => new SeriesColumn(use.Span, column),
            FieldSymbol field => Checked(new BoundField(use.Span, target, field)),
            ParameterSymbol parameter => ReadParameter(use.Span, parameter),
            BodySymbol named => new BodyOf(use.Span, target, named),
            _ => new Named(use.Span, symbol),
        };
    }

    private static BoundExpression ReadParameter(SourceSpan span, ParameterSymbol parameter)
    {
        parameter.IsRead = true;
        return Checked(new BoundParameter(span, parameter));
    }

    private BoundExpression BindOwnCalls(BoundExpression target, FunctionSymbol action, Use use)
    {
        if (Rule?.Trigger != Trigger.React || target is not (BoundSelf or BoundSingleton) || !Rule.Owner.Extends(action.Owner!))
        {
            return Fail(NameDiagnostics.Misplaced(
                use.Name.Span,
                action.Name,
                "as a list of calls in its owner's 'on react'",
                $"To call it, write '{action.Name}(…)'."));
        }

        return new Source(use.Span, new OwnCallsSource(action.Calls!), new EntityType(action.Calls!));
    }
}
