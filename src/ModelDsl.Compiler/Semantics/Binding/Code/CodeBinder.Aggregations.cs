using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;

namespace ModelDsl.Compiler.Semantics;

// The clauses of an aggregation.
internal sealed partial class CodeBinder
{
    /// <summary>Brings the roles and <c>members</c> into scope.</summary>
    public CodeBinder WithRoles()
    {
        foreach (var local in Aggregation!.Roles.Select(role => role.Taken).Prepend(Aggregation.Members).OfType<LocalSymbol>())
        {
            _scopes[^1][local.Name] = local;
        }

        _scopes.Add([]);
        return this;
    }

    /// <summary>Binds one <c>take</c> line, and leaves its role in scope for the next.</summary>
    public RoleSymbol BindTake(TakeSyntax syntax, EntitySymbol type)
    {
        var (name, one) = (syntax.Role, new EntityType(type));
        var taken = new LocalSymbol(name.Text, name.Span, syntax.Count is null ? one : new ListType(one));
        var role = new RoleSymbol(name.Text, name.Span, type, new LocalSymbol(name.Text, name.Span, one), taken);
        if (syntax.Count is { } count)
        {
            long Bound(ExpressionSyntax written) =>
                model.Constant(BindAs(written, MarsType.Int), "The number of members") as long? ?? 1;
            (role.Min, role.Max) = count is RangeSyntax range
                ? (Bound(range.Low), Bound(range.High))
                : (Bound(count), Bound(count));
            role.CardinalitySpan = count.Span;
        }

        if (syntax is { Radius: { } radius, Centre: { } centre } && PlacedType(one, syntax.Type.Span) is not null)
        {
            role.Near = Around(syntax.Type.Span, type, BindCentreRole(centre, type), length => BindRadius(radius, length));
        }

        role.Filter = InScope(() =>
        {
            Declare(role.Candidate);
            return syntax.Where is null ? null : BindAs(syntax.Where, MarsType.Bool);
        });
        Declare(model.Refer(name, taken));
        return role;
    }

    public RememberClause BindRemember(RememberSyntax syntax)
    {
        var (member, role) = DeclareMember(syntax.Variable, syntax.Role);
        var values = new List<(LocalSymbol Local, BoundExpression Value)>();
        foreach (var written in syntax.Values)
        {
            var value = Bind(written.Value);
            var local = model.Refer(written.Name, new LocalSymbol(written.Name.Text, written.Name.Span, value.Type));
            var earlier = Aggregation!.Remembers.Where(clause => clause.Role is null || role is null || clause.Role == role)
                .SelectMany(clause => clause.Values);
            if (values.Concat(earlier).FirstOrDefault(other => other.Local.Name == local.Name).Local is { } first)
            {
                model.Report(NameDiagnostics.Duplicate(local.Span, local.Name, first.Span));
            }

            values.Add((local, value));
        }

        return new RememberClause(syntax.Span, member, role, values);
    }

    public RestoreClause BindRestore(RestoreSyntax syntax)
    {
        var (member, role) = DeclareMember(syntax.Variable, syntax.Role);
        var covering = Aggregation!.Remembers.Where(clause =>
            clause.Role is null || clause.Role == role || Aggregation.Roles.Count == 1 || member.Type == MarsType.Error);
        foreach (var (local, _) in covering.SelectMany(clause => clause.Values).GroupBy(
            value => value.Local.Name, (_, same) => same.First()))
        {
            Declare(local);
        }

        return new RestoreClause(syntax.Span, member, role, BindBlock(syntax.Body));
    }

    private Located? BindCentreRole(NameSyntax name, EntitySymbol candidate)
    {
        if (FindLocal(name.Text) is not { } role)
        {
            model.ReportUnknown(
                name, "earlier role", _scopes[^1].Keys, "The centre is a role from a 'take' line above this one.");
            return null;
        }

        var centre = new BoundLocal(name.Span, model.Refer(name, role));
        return Locate(Demand(centre, role.Type is EntityType, "a role of one agent"), OnlyLayerOf(candidate));
    }

    private (LocalSymbol Member, RoleSymbol? Role) DeclareMember(NameSyntax variable, NameSyntax? roleName)
    {
        if (roleName is null)
        {
            var type = (Aggregation!.Members?.Type as ListType)?.Item
                ?? Fail(SpaceDiagnostics.MixedMembers(variable.Span, Aggregation.Name)).Type;
            return (Declare(variable, type), null);
        }

        if (Aggregation!.Roles.Find(role => role.Name == roleName.Text) is not { } found)
        {
            model.ReportUnknown(roleName, "role", Aggregation.Roles.Select(role => role.Name));
            return (Declare(variable, MarsType.Error), null);
        }

        model.Refer(roleName, found.Taken);
        return (Declare(variable, found.Candidate.Type), found);
    }
}
