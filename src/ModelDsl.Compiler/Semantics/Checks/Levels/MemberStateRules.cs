using ModelDsl.Compiler.Diagnostics;

namespace ModelDsl.Compiler.Semantics;

/// <summary>
/// Every field of a new aggregate, and of a member whose storage was freed, has a value before anything reads it.
/// </summary>
internal sealed class MemberStateRules(ModelCode code)
{
    private readonly Dictionary<BoundNode, EntryPoint> _entries = code.Entries
        .Where(entry => entry.Mode is RunMode.Merge or RunMode.Restore)
        .ToDictionary(entry => entry.Code.Root, BoundTree.Identity);

    private readonly ILookup<FieldSymbol, BoundNode> _changes = Changes(code);

    /// <summary>Where each field is given to <c>create</c> or changed, outside aggregations.</summary>
    public static ILookup<FieldSymbol, BoundNode> Changes(ModelCode code) => code.Routines
        .Except(code.Entries.Where(entry => entry.Mode is RunMode.Merge or RunMode.Restore).Select(entry => entry.Code))
        .SelectMany(routine => routine.Effects)
        .SelectMany(effect => effect.Node is BoundCreate create
            ? create.Values.Select(given => (given.Field, Node: (BoundNode)given.Value))
            : effect.Field is { } field ? [(field, effect.Node)] : [])
        .ToLookup(change => change.Field, change => change.Node);

    public static IEnumerable<Diagnostic> Check(ModelCode code)
    {
        var rules = new MemberStateRules(code);
        var betweenLevels =
            from edge in code.Model.Hierarchy
            where edge.Relation == HierarchyRelation.Within && edge.From != edge.To
            from aggregation in edge.By
            where AggregationRules.MisfitOf(code.Model, edge, aggregation) is null
            select aggregation;

        // Roles that share a clause share its faults.
        return code.Model.Aggregations.SelectMany(rules.CheckMerge)
            .Concat(betweenLevels.Distinct().SelectMany(rules.CheckMembers))
            .GroupBy(found => (found.Span, found.Message), (_, same) => same.First());
    }

    public static bool IsRequired(EntitySymbol type, FieldSymbol field) =>
        type.DefaultOf(field) is null && !field.Type.StartsEmpty();

    private static string Naming(IEnumerable<Symbol> parts) =>
        string.Join(", ", parts.Select(part => part switch
        {
            BodySymbol { IsImplicit: true } => "'position'",
            BodySymbol => $"'{part}.position'",
            _ => $"'{part}'",
        }));

    private IEnumerable<Diagnostic> CheckMerge(AggregationSymbol aggregation)
    {
        var result = aggregation.Result;
        var flow = aggregation.Merge is null ? null : AssignmentFlow.Of(code, _entries[aggregation.Merge]);
        var required = result.AllFields.Where(field => IsRequired(result, field)).ToList();
        var early = required.Where(field => flow?.EarlyReads.ContainsKey(field) == true).ToList();
        foreach (var field in early)
        {
            yield return LevelDiagnostics.IncompleteMerge.At(
                flow!.EarlyReads[field].Span,
                $"'{field}' of the new '{result}' is read here before 'merge' has set it.",
                "Set it first, or give the field a default.");
        }

        if (required.Except(early).Where(field => flow?.Assigned.Contains(field) != true).ToList() is [_, ..] missing)
        {
            yield return LevelDiagnostics.IncompleteMerge.At(
                aggregation.Span,
                $"'{aggregation}' can leave {Naming(missing)} of the new '{result}' without a value.",
                "Set each on every path through 'merge', or give the field a default.");
        }

        var unplaced = result.AllBodies.Where(body => body.Layer.HasSpace && !CanStartAtMean(aggregation, body.Layer)
            && (flow is null || !flow.Assigned.Contains(body) || flow.EarlyReads.ContainsKey(body)));
        foreach (var body in unplaced)
        {
            yield return LevelDiagnostics.MeaninglessPosition.At(
                aggregation.Span,
                $"The new '{result}' starts at the mean position of its members, but they have none that fits '{body.Layer}'.",
                $"Set {Naming([body])} on every path through 'merge', before reading it.");
        }
    }

    /// <summary>Whether the mean position of the members exists, and means something on the aggregate's layer.</summary>
    private bool CanStartAtMean(AggregationSymbol aggregation, LayerSymbol layer)
    {
        var fine = code.Model.Hierarchy.Where(edge => edge.By.Contains(aggregation)).Select(edge => edge.From).ToList();
        LayerSymbol? GroundOf(RoleSymbol role) => role.Type.AllBodies.Select(body => body.Layer)
            .Where(ground => ground.HasSpace).OrderBy(ground => !fine.Contains(ground.Level)).FirstOrDefault();

        return aggregation.Roles.Exists(role => GroundOf(role) is not null)
            && aggregation.Roles.TrueForAll(role => GroundOf(role)?.SharesCoordinatesWith(layer) != false);
    }

    private IEnumerable<Diagnostic> CheckMembers(AggregationSymbol aggregation)
    {
        var freed = aggregation.Roles.FindAll(role => !aggregation.Remembers.Exists(clause => (clause.Role ?? role) == role));
        var gone = freed.Select(role => role.Taken).Append(freed.Count > 0 ? aggregation.Members : null).ToList();
        var reads = aggregation.Restores.Select(clause => (BoundNode?)clause.Block).Prepend(aggregation.SplitWhen)
            .SelectMany(root => root?.Descendants().OfType<BoundLocal>() ?? [])
            .Where(read => gone.Contains(read.Local))
            .GroupBy(read => read.Local, (_, same) => same.First())
            .Select(read => LevelDiagnostics.FreedMemberRead.At(
                read.Span,
                $"'{read.Local}' cannot be read here: without 'remember', the members' state is gone while they are merged.",
                $"Keep what is needed in a field of '{aggregation.Result}', or add a 'remember' clause for these members."));
        return [.. reads, .. freed.SelectMany(role => CheckRestore(aggregation, role))];
    }

    private IEnumerable<Diagnostic> CheckRestore(AggregationSymbol aggregation, RoleSymbol role)
    {
        var family = role.Type.Family.ToList();
        var unset = family
            .SelectMany(type => type.AllFields.Where(field => IsRequired(type, field)))
            .Concat<Symbol>(family.SelectMany(type => type.AllBodies).Where(body => body.Layer.HasSpace))
            .Distinct()
            .ToList();
        var restarting = family.SelectMany(type => type.AllFields).Distinct().Where(field => !unset.Contains(field)).ToList();
        var clauses = aggregation.Restores.FindAll(clause => (clause.Role ?? role) == role);
        foreach (var clause in clauses)
        {
            var flow = AssignmentFlow.Of(code, _entries[clause.Block]);
            foreach (var part in unset.Where(flow.EarlyReads.ContainsKey))
            {
                yield return LevelDiagnostics.IncompleteRestore.At(
                    flow.EarlyReads[part].Span,
                    $"{Naming([part])} of '{clause.Member}' is read here before 'restore' has set it, and its old value is gone.",
                    "Set it first, or add a 'remember' clause, which keeps all fields of the members.");
            }

            unset.RemoveAll(part => flow.Assigned.Contains(part) || flow.EarlyReads.ContainsKey(part));
            restarting.RemoveAll(field => flow.Assigned.Contains(field) && !flow.EarlyReads.ContainsKey(field));
        }

        var span = clauses.Count > 0 ? clauses[^1].Member.Span : role.Span;
        if (unset.Count > 0)
        {
            yield return LevelDiagnostics.IncompleteRestore.At(
                span,
                $"A split of '{aggregation.Result}' can leave {Naming(unset)} of its members without a value.",
                "Set each on every path through 'restore', or add a 'remember' clause, which keeps all fields of the members.");
        }
        else if (restarting.FindAll(_changes.Contains) is [_, ..] lost)
        {
            var warning = LevelDiagnostics.StateLostInMerge.At(
                span,
                $"A split of '{aggregation.Result}' restarts {Naming(lost)} of its members from the default, "
                + "so what they held is lost.",
                "Set each in 'restore', or add a 'remember' clause, which keeps all fields of the members.");
            var changes = lost.ConvertAll(field => new RelatedPlace(_changes[field].First().Span, $"'{field}' is set here"));
            yield return warning with { Related = changes };
        }
    }
}
