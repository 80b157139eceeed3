using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// Arguments, calls of the model's functions, create and schedule.
internal sealed partial class CodeBinder
{
    /// <summary>
    /// The written value for each parameter, of which the first <paramref name="required"/> need one; null after a report.
    /// </summary>
    public ExpressionSyntax?[]? Match(Use use, string[] names, int required = int.MaxValue) =>
        Match(use, names, i => i < required);

    private ExpressionSyntax?[]? Match(Use use, string[] names, Func<int, bool> isRequired)
    {
        model.Inquiry?.Parameters = names;
        model.Inquiry?.OfferArguments(use.Arguments ?? [], names);
        var matched = new ArgumentSyntax?[names.Length];
        var position = 0;
        foreach (var argument in use.Arguments ?? [])
        {
            var index = argument.Name is null ? position : Array.IndexOf(names, argument.Name.Text);
            position = index + 1;
            var problem = index switch
            {
                < 0 => NameDiagnostics.UnknownMember(
                    argument.Name!.Span,
                    $"'{use.Name.Text}'",
                    argument.Name.Text,
                    Spelling.DidYouMean(argument.Name.Text, names)
                        ?? $"It is written {use.Name.Text}({string.Join(", ", names)})."),
                _ when index >= names.Length => NameDiagnostics.ExtraArgument(argument.Span, use.Name.Text, names),
                _ when matched[index] is { } first =>
                    NameDiagnostics.Duplicate(argument.Span, names[index], first.Span, "Give it once."),
                _ => null,
            };
            if (problem is not null)
            {
                return Refuse(use, problem);
            }

            matched[index] = argument;
        }

        var missing = names.Where((_, i) => matched[i] is null && isRequired(i)).ToList();
        return missing.Count == 0
            ? [.. matched.Select(argument => argument?.Value)]
            : Refuse(
                use, NameDiagnostics.MissingValue(
                    use.Name.Span, use.Name.Text, missing, $"It is written {use.Name.Text}({string.Join(", ", names)})."));
    }

    private ExpressionSyntax?[]? Refuse(Use use, Diagnostic problem)
    {
        foreach (var argument in use.Arguments ?? [])
        {
            BindSkipped(argument);
        }

        // An argument that could not be read may have been several, and a faulty base may have had more parameters.
        var isUncertain = use.Arguments?.Any(argument => argument.Value is ErrorExpressionSyntax) == true
            || (model.FindGlobal(use.Name.Text) is EntitySymbol type && model.IsIncomplete(type));
        if (!isUncertain)
        {
            model.Report(problem);
        }

        return null;
    }

    private BoundExpression BindInvocation(BoundExpression? target, FunctionSymbol function, Use use) =>
        model.Resolver.Resolve(function, use.Name.Span)
            && BindArguments(use, function.Parameters, parameter => parameter.Type) is { } arguments
            ? Checked(new BoundCall(use.Span, target, function, arguments))
            : new BoundError(use.Span);

    private BoundExpression[]? BindArguments<T>(Use use, List<T> parameters, Func<T, MarsType> typeOf)
        where T : Symbol
    {
        var written = Match(
            use, [.. parameters.Select(parameter => parameter.Name)], i => !model.HasDefaultArgument(parameters[i]));
        ReferToNamed(use, parameters);
        return written is null
            ? null
            : [.. parameters.Select((parameter, i) =>
                written[i] is { } value ? BindAs(value, typeOf(parameter)) : model.DefaultArgument(parameter, use.Span)!)];
    }

    private void ReferToNamed(Use use, IReadOnlyList<Symbol> parameters)
    {
        foreach (var name in use.Arguments?.Select(argument => argument.Name).OfType<NameSyntax>() ?? [])
        {
            if (parameters.FirstOrDefault(parameter => parameter.Name == name.Text) is { } named)
            {
                model.Refer(name, named);
            }
        }
    }

    private MarsType TypeOf(FieldSymbol field, SourceSpan use) =>
        model.Resolver.Resolve(field, use) ? field.Type : MarsType.Error;

    private BoundExpression BindCreate(CreateSyntax syntax)
    {
        if (model.LookupCreatable(syntax.Type) is not { } entity)
        {
            return new BoundError(syntax.Span);
        }

        model.Inquiry?.OfferArguments(
            syntax.Arguments, entity.AllFields.Where(field => !field.IsImplied).Select(field => field.Name));
        var values = new List<FieldValue>();
        foreach (var argument in syntax.Arguments)
        {
            if (FieldGiven(entity, argument) is not { } field)
            {
                continue;
            }

            if (values.Find(value => value.Field == field) is { } first)
            {
                model.Report(NameDiagnostics.Duplicate(argument.Name!.Span, field.Name, first.Value.Span, "Give it once."));
            }

            values.Add(new FieldValue(field, BindAs(argument.Value, TypeOf(field, argument.Span))));
        }

        var missing = entity.AllFields.Except(values.Select(value => value.Field))
            .Where(field => model.NeedsValue(entity, field))
            .ToList();
        if (missing.Count > 0 && values.Select(value => value.Field).Distinct().Count() == syntax.Arguments.Count
            && !model.IsIncomplete(entity))
        {
            var hint = $"Write 'create {entity.Name}({missing[0].Name}: …)', or give the field a default.";
            model.Report(
                NameDiagnostics.MissingValue(syntax.Type.Span, entity.Name, missing.ConvertAll(field => field.Name), hint));
        }

        return new BoundCreate(syntax.Span, entity, values, BindBirthplace(syntax, entity));
    }

    private FieldSymbol? FieldGiven(EntitySymbol entity, ArgumentSyntax argument)
    {
        if (argument.Name is null)
        {
            // Only the name of a field can start an argument here.
            (argument.Value is NameExpressionSyntax { Name: var word } ? model.About(word) : null)?.Offer([]);
            if (argument.Value is not ErrorExpressionSyntax)
            {
                var example = entity.AllFields.FirstOrDefault()?.Name ?? "field";
                model.Report(
                    NameDiagnostics.UnnamedArgument(argument.Span, $"Put the field's name before it, as in '{example}: …'."));
            }

            return null;
        }

        if (model.FindMember(entity, argument.Name.Text) is FieldSymbol { IsImplied: false } field)
        {
            return model.Refer(argument.Name, field);
        }

        if (argument.Name.Text == "position")
        {
            model.Report(NameDiagnostics.UnknownMember(
                argument.Name.Span, $"'create {entity.Name}'", "position", "Give the place after 'at'."));
            return null;
        }

        model.ReportUnknownMember(entity, argument.Name, entity.AllFields.Select(other => other.Name));
        return null;
    }

    private Place? BindBirthplace(CreateSyntax syntax, EntitySymbol entity)
    {
        var layers = PlacedBodies(entity).ConvertAll(placed => placed.Layer);
        if (layers.Count == 0)
        {
            if (syntax.At is not null && !BindAny(syntax.At).IsFaulty() && !model.IsIncomplete(entity))
            {
                model.Report(SpaceDiagnostics.NoPlace(syntax.At.Span, new EntityType(entity).Described()));
            }

            return null;
        }

        if (layers.TrueForAll(layer => model.IsUsable(layer, syntax.Span))
            && layers.Find(layer => !layer.SharesCoordinatesWith(layers[0])) is { } apart)
        {
            model.Report(SpaceDiagnostics.BodiesApart(syntax.Type.Span, layers[0].Name, apart.Name));
            return null;
        }

        var place = syntax.At is null
            ? OwnPlace(syntax.Span, layers[0], $"Say where: 'create {entity.Name}(…) at …'.")
            : BindPlace(syntax.At, layers[0]);
        return place is not null && layers.TrueForAll(layer => CanStandOn(place, layer)) ? place.Place : null;
    }

    private BoundExpression? BindEventTime(ExpressionSyntax? after, ExpressionSyntax? at)
    {
        var time = at is not null ? BindMoment(at) : after is not null ? BindAs(after, model.Duration) : null;
        if (time is not null)
        {
            model.Require(model.Constants.Number(time) is not < 0, time, "The time of an event", "0 or more");
        }

        return time;
    }

    private BoundExpression BindSchedule(ScheduleSyntax syntax)
    {
        var time = BindEventTime(syntax.After, syntax.At);
        var entity = model.Lookup<EntitySymbol>(
            syntax.Event, "event type", type => type is { Kind: EntityKind.Event, IsImplied: false });
        if (entity is null)
        {
            return new BoundError(syntax.Span);
        }

        var fields = entity.AllFields.ToList();
        var arguments = BindArguments(
            new Use(syntax.Span, syntax.Event, syntax.Arguments), fields, field => TypeOf(field, syntax.Span)) ?? [];
        return new BoundSchedule(
            syntax.Span,
            entity,
            [.. arguments.Select((value, i) => new FieldValue(fields[i], value))],
            time,
            syntax.At is not null);
    }

    /// <summary>A time since the start, which may be written as a date.</summary>
    private BoundExpression BindMoment(ExpressionSyntax syntax)
    {
        var moment = Open(Bind(syntax, syntax is TextLiteralSyntax ? MarsType.Date : null));
        if (moment.Type != MarsType.Date)
        {
            return Convert(moment, model.Duration);
        }

        var span = syntax.Span;
        model.UseCalendar(span);
        var ahead = new BoundBinary(
            span, model.Duration, BinaryOperator.Subtract, moment, new BoundIntrinsic(span, MarsType.Date, Intrinsic.Date, []));
        return new BoundBinary(
            span, model.Duration, BinaryOperator.Add, new BoundIntrinsic(span, model.Duration, Intrinsic.Now, []), ahead);
    }
}
