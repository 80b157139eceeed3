using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// The members of a type, and fields in particular.
internal sealed partial class ModelBinder
{
    private readonly Dictionary<EntitySymbol, Dictionary<string, Symbol>> _members = [];
    private readonly HashSet<(EntitySymbol Owner, string Name)> _brokenMembers = [];
    private readonly Dictionary<(EntitySymbol Owner, FieldSymbol Field), FieldSyntax> _fieldSyntax = [];

    /// <summary>The field, function, action or body of this name, inherited or not.</summary>
    public Symbol? FindMember(EntitySymbol entity, string name) =>
        MembersOf(entity).TryGetValue(name, out var member) ? member : entity.Base is null ? null : FindMember(entity.Base, name);

    public IEnumerable<string> MemberNames(EntitySymbol entity) => entity.Lineage.SelectMany(type => MembersOf(type).Keys);

    public bool HasBrokenMember(EntitySymbol entity, string name) =>
        _brokenMembers.Count > 0 && entity.Lineage.Any(type => _brokenMembers.Contains((type, name)));

    /// <summary>Whether a birth must supply the field. This is known before the defaults are bound.</summary>
    public bool NeedsValue(EntitySymbol entity, FieldSymbol field) =>
        !entity.Lineage.Any(type => _fieldSyntax.TryGetValue((type, field), out var syntax) && syntax.Default is not null)
        && Resolver.Resolve(field, field.Span)
        && !field.Type.StartsEmpty();

    public void ReportUnknownMember(EntitySymbol entity, NameSyntax name, IEnumerable<string> candidates)
    {
        About(name)?.Offer(MemberChoices(entity, candidates));
        if (!IsIncomplete(entity) && !HasBrokenMember(entity, name.Text) && !Log.IsFull)
        {
            var subtype = entity.Family.Skip(1).FirstOrDefault(type => MembersOf(type).ContainsKey(name.Text));
            var hint = subtype is null
                ? Spelling.DidYouMean(name.Text, candidates)
                : $"Only its subtype {subtype} has that. Name the value with 'let', and test it: 'if x is {subtype} {{ … }}'.";
            Report(NameDiagnostics.UnknownMember(name.Span, $"'{entity.Written()}'", name.Text, hint));
        }
    }

    private Dictionary<string, Symbol> MembersOf(EntitySymbol entity) =>
        entity == Model.Entity ? _globals : _members.TryGetValue(entity, out var members) ? members : _members[entity] = [];

    private bool AddMember(EntitySymbol owner, Symbol member, string? doc)
    {
        if (owner.Base is not null && FindMember(owner.Base, member.Name) is { } inherited)
        {
            var hint = inherited is FieldSymbol
                ? $"It is inherited. To give it a new default, write '{member.Name} = …' without a type."
                : null;
            Report(NameDiagnostics.Duplicate(
                member.Span, member.Name, inherited.Span, owner.Kind == EntityKind.Event ? null : hint));
            return false;
        }

        return Add(MembersOf(owner), member, doc);
    }

    private void DeclareMembers(IEnumerable<DeclarationSyntax> members, EntitySymbol owner, BodySymbol? body)
    {
        foreach (var member in members)
        {
            DeclareMember(member, owner, body);
        }
    }

    private void DeclareMember(DeclarationSyntax member, EntitySymbol owner, BodySymbol? body)
    {
        switch (member)
        {
            case FieldSyntax field:
                DeclareField(field, owner, body);
                break;
            case FunctionSyntax function:
                DeclareFunction(function, function.IsExtern ? FunctionKind.Extern : FunctionKind.Function, owner, body);
                break;
            case ActionSyntax action:
                var asFunction = new FunctionSyntax(
                    action.Span, action.Name, action.Parameters, null, null, action.Body, false)
                { Doc = action.Doc };
                DeclareFunction(
                    asFunction, action.Body is null ? FunctionKind.CollectedAction : FunctionKind.Action, owner, body);
                break;
            case RuleSyntax rule:
                DeclareRule(rule, owner, body);
                break;
            case HandlerSyntax handler:
                NoteHandler(handler, owner, body);
                break;
            case TimerSyntax timer:
                DeclareTimer(timer, owner, body);
                break;
            case BodySyntax nested:
                DeclareBody(nested, owner, body);
                break;
            case PartSyntax part:
                var hint = part.Kind == PartKind.Cell
                    ? "Cells belong in a grid or geo layer."
                    : "Nodes and edges belong in a network layer.";
                var holder = owner.Kind == EntityKind.Layer ? owner.Layer!.Described() : owner.Described();
                Report(NameDiagnostics.MisplacedMember(part.KeywordSpan, $"{part.Kind.Word()}s", holder, hint));
                _incomplete.Add(owner);
                break;
            case ErrorDeclarationSyntax { Name: { } name, Keyword: not ("body" or "cell" or "node" or "edge") }:
                _brokenMembers.Add((owner, name.Text));
                break;
            case ErrorDeclarationSyntax { Keyword: not "on" }:
                _incomplete.Add(owner);
                break;
        }
    }

    private void DeclareField(FieldSyntax syntax, EntitySymbol owner, BodySymbol? body)
    {
        About(syntax.Name)?.Offer(owner.Base?.AllFields.Select(Choice.Of) ?? []);
        if (syntax.Column is not null && !HoldsColumns(owner))
        {
            Report(NameDiagnostics.MisplacedMember(
                syntax.Column.Span,
                "a column",
                owner.Described(),
                "Only a layer that is read from a file has columns. 'load' names its own."));
        }

        if (syntax is { Type: null, Default: not null } && owner.Base is not null
            && FindMember(owner.Base, syntax.Name.Text) is FieldSymbol inherited)
        {
            DeclareNewDefault(syntax, owner, inherited);
            return;
        }

        var field = new FieldSymbol(syntax.Name.Text, syntax.Name.Span, owner) { Body = body };
        if (!AddMember(owner, field, syntax.Doc))
        {
            return;
        }

        owner.Fields.Add(field);
        _fieldSyntax[(owner, field)] = syntax;
        if (field.Name == "position")
        {
            _codeSteps.Add(() => CheckOwnPosition(field));
        }

        if (syntax.Type is null)
        {
            Resolver.Defer(
                field, () => field.Type = (field.Default = BindDefault(syntax, owner, field, null))?.Type ?? MarsType.Error);
            return;
        }

        Resolver.Defer(field, () => field.Type = BindType(syntax.Type));
        _codeSteps.Add(() => field.Default = BindDefault(syntax, owner, field, field.Type) ?? StartingValue(field));
    }

    // It would pass for the agent's place, while 'move' and all queries used another.
    private void CheckOwnPosition(FieldSymbol field)
    {
        if (field.Type is VectorType && field.Owner.Family.SelectMany(type => type.AllBodies).Any(body => body.Layer.HasSpace))
        {
            Report(NameDiagnostics.OwnPosition(field.Span));
        }
    }

    private void DeclareNewDefault(FieldSyntax syntax, EntitySymbol owner, FieldSymbol field)
    {
        if (_fieldSyntax.TryGetValue((owner, Refer(syntax.Name, field)), out var first))
        {
            Report(NameDiagnostics.Duplicate(syntax.Name.Span, field.Name, first.Name.Span));
            return;
        }

        _fieldSyntax[(owner, field)] = syntax;
        _codeSteps.Add(() => owner.Defaults[field] = BindDefault(syntax, owner, field, field.Type)!);
    }

    private BoundExpression? BindDefault(FieldSyntax syntax, EntitySymbol owner, FieldSymbol field, MarsType? type) =>
        syntax.Default is null ? null
        : HoldsColumns(owner) ? new CodeBinder(this).BindAs(syntax.Default, type)
        : new CodeBinder(this, owner, field.Body) { Initialises = field }.BindAs(syntax.Default, type);

    /// <summary>The zero that a field starts at where no <c>create</c> or file can supply it.</summary>
    private BoundExpression? StartingValue(FieldSymbol field)
    {
        if (field.Owner.Kind is EntityKind.Agent or EntityKind.Object || HoldsColumns(field.Owner) || field.Type.StartsEmpty())
        {
            return null;
        }

        var zero = Zero(field.Span, field.Type);
        if (zero is null)
        {
            Report(NameDiagnostics.NoStartingValue(field.Span, field.Name));
        }

        return zero;
    }

    private static BoundExpression? Zero(SourceSpan span, MarsType type) => type switch
    {
        RealType => new BoundLiteral(span, type, 0.0),
        VectorType vector =>
            new BoundIntrinsic(span, type, Intrinsic.Vector, [Zero(span, vector.Component)!, Zero(span, vector.Component)!]),
        EnumType values => new BoundLiteral(span, type, values.Symbol.Values.FirstOrDefault()),
        PrimitiveType { Name: "int" } => new BoundLiteral(span, type, 0L),
        PrimitiveType { Name: "bool" } => new BoundLiteral(span, type, false),
        PrimitiveType { Name: "text" } => new BoundLiteral(span, type, ""),
        _ => null,
    };
}
