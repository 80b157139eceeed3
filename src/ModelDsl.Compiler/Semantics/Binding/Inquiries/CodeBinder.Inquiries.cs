using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// What an editor is told about the names in code.
internal sealed partial class CodeBinder
{
    /// <summary>Notes the type of the name in question, and binds the way to it if a fault has cut that short.</summary>
    private T Inquired<T>(SyntaxNode syntax, T bound)
    {
        if (model.Inquiry is not { } inquiry)
        {
            return bound;
        }

        var named = (syntax as CallSyntax)?.Callee ?? syntax;
        if (inquiry.IsAbout((named as NameExpressionSyntax)?.Name ?? (named as MemberAccessSyntax)?.Name))
        {
            inquiry.Type = TypeShown(bound as BoundExpression);
        }

        BindSkipped(syntax);
        return bound;
    }

    private void BindSkipped(SyntaxNode syntax)
    {
        if (model.Inquiry?.SkippedIn(syntax) is { } skipped)
        {
            BindAny(skipped);
        }
    }

    private IEnumerable<Choice> TimerOwnerChoices(SourceSpan span) => NameChoices(span, null).Where(choice =>
        ((choice.Symbol as LocalSymbol)?.Type ?? (choice.Symbol as FieldSymbol)?.Type) is EntityType owner
        && owner.Symbol.AllFields.Any(model.IsTimer));

    private static MarsType? TypeShown(BoundExpression? value) => value switch
    {
        Source source => new ListType(source.Item),
        _ => value?.Type == MarsType.Error || value?.Type == MarsType.Nothing ? null : value?.Type,
    };

    /// <summary>In the order in which <see cref="BindName"/> looks.</summary>
    private IEnumerable<Choice> NameChoices(SourceSpan span, MarsType? expected) =>
    [
        .. Enumerable.Reverse(_scopes).SelectMany(scope => scope.Values).Select(Choice.Of),
        .. Owners.SelectMany(owner => model.MemberChoices(owner, model.MemberNames(owner)))
            .Where(choice => !IsUnset(choice.Symbol!)),
        .. (expected?.Required as EnumType)?.Symbol.Values.Select(Choice.Of) ?? [],
        .. model.EnumValueChoices,
        .. BuiltInValues.Select(name => new Choice(name, ChoiceKind.Value)),
        .. BuiltInChoices(OwnBuiltIns(span), span),
        .. Observes ? model.StatisticChoices : [],
        .. BuiltInFunctions.Select(name => new Choice(name, ChoiceKind.Function)),
    ];

    /// <summary>Trying a member without values shows its type, or else which values it needs.</summary>
    private IEnumerable<Choice> BuiltInChoices(IEnumerable<Member> members, SourceSpan span) => members.Select(member =>
    {
        model.Inquiry!.Parameters = [];
        var value = member.Bind(new Use(span, new NameSyntax(span with { Length = 0 }, member.Name), null));
        return value is BoundLiteral { Value: EnumValueSymbol named }
            ? Choice.Of(named)
            : new Choice(member.Name, ChoiceKind.Member) { Type = TypeShown(value), Parameters = model.Inquiry.Parameters };
    });
}
