using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// Levels, the hierarchy and aggregations. The graph rules are checked later, on the typed model.
internal sealed partial class ModelBinder
{
    private readonly Dictionary<string, AggregationSymbol> _aggregations = [];
    private bool _hasUnknownLevel;

    private void DeclareLevel(LevelSyntax syntax)
    {
        var level = new LevelSymbol(syntax.Name.Text, syntax.Name.Span, isImplicit: false);
        if (!Add(_globals, level, syntax.Doc))
        {
            return;
        }

        Model.Levels.Add(level);
        Model.Entities.Add(level.Entity);
        _memberSteps.Add(() => DeclareMembers(syntax.Members, level.Entity, null));
        _codeSteps.Add(() =>
        {
            level.Step = syntax.Every is null ? null : BindPeriod(syntax.Every);
            level.Perceives.AddRange(LookupLevels(syntax.Perceives));
            level.Influences.AddRange(LookupLevels(syntax.Influences));
        });
    }

    private IEnumerable<LevelSymbol> LookupLevels(IEnumerable<NameSyntax> names) =>
        names.Select(name => Lookup<LevelSymbol>(name, "level")).OfType<LevelSymbol>().Distinct();

    private void BindHierarchy(HierarchySyntax syntax)
    {
        foreach (var relation in syntax.Relations)
        {
            var (from, to) = (Lookup<LevelSymbol>(relation.Left, "level"), Lookup<LevelSymbol>(relation.Right, "level"));
            var by = relation.Aggregations.Select(name => Lookup(_aggregations, name, "aggregation"))
                .OfType<AggregationSymbol>()
                .ToList();
            if (from is not null && to is not null)
            {
                var kind = relation.Kind == LevelRelationKind.Within ? HierarchyRelation.Within : HierarchyRelation.Complements;
                Model.Hierarchy.Add(new HierarchyEdge(relation.Span, from, kind, to, by));
            }
        }
    }

    private EntitySymbol? LookupAgent(NameSyntax name) =>
        Lookup<EntitySymbol>(name, "agent type", type => type.Kind == EntityKind.Agent);

    private void DeclareAggregation(AggregationSyntax syntax)
    {
        if (LookupAgent(syntax.Result) is not { } result)
        {
            _brokenNames.Add(syntax.Name.Text);
            return;
        }

        var aggregation = new AggregationSymbol(syntax.Name.Text, syntax.Name.Span, result);
        if (Add(_aggregations, aggregation, syntax.Doc))
        {
            Model.Aggregations.Add(aggregation);
            _codeSteps.Add(() => BindAggregation(aggregation, syntax));
        }
    }

    private void BindAggregation(AggregationSymbol aggregation, AggregationSyntax syntax)
    {
        foreach (var name in syntax.After)
        {
            if (Lookup(_aggregations, name, "aggregation") is { } other)
            {
                aggregation.After.Add((other, name.Span));
            }
        }

        // Any clause may use what a broken one declares.
        if (syntax.HasErrors || syntax.Takes.Select(take => LookupAgent(take.Type)).ToList().Contains(null))
        {
            return;
        }

        if (syntax.Takes.Count == 0)
        {
            Report(NameDiagnostics.Empty(aggregation.Span, aggregation.Name, "'take' line"));
            return;
        }

        var grouping = new CodeBinder(this) { Aggregation = aggregation };
        foreach (var take in syntax.Takes)
        {
            aggregation.Roles.Add(grouping.BindTake(take, LookupAgent(take.Type)!));
        }

        var shared = aggregation.Roles.Select(role => role.Candidate.Type).Aggregate<MarsType?>((a, b) =>
            a is null ? null : TypeRules.Common(a, b!));
        aggregation.Members = shared is null ? null : new LocalSymbol("members", aggregation.Span, new ListType(shared));
        CodeBinder Code(EntitySymbol? self, bool setsPositions = false) =>
            new CodeBinder(this, self) { Aggregation = aggregation, SetsPositions = setsPositions }.WithRoles();

        aggregation.Affinity = syntax.Affinity is null ? null : Code(null).BindAs(syntax.Affinity, MarsType.Real);
        aggregation.Threshold = syntax.Threshold is null ? null : Code(null).BindAs(syntax.Threshold, MarsType.Real);
        aggregation.Merge = syntax.Merge is null ? null : Code(aggregation.Result, setsPositions: true).BindBlock(syntax.Merge);
        aggregation.Remembers.AddRange(syntax.Remembers.Select(clause => Code(aggregation.Result).BindRemember(clause)));
        aggregation.SplitWhen = syntax.SplitWhen is null
            ? null
            : Code(aggregation.Result).BindAs(syntax.SplitWhen, MarsType.Bool);
        aggregation.Restores.AddRange(syntax.Restores.Select(clause =>
            Code(aggregation.Result, setsPositions: true).BindRestore(clause)));
    }
}
