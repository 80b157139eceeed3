using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

// Each periodic rule and each 'on react' becomes one loop over its agents: a pass.
internal sealed partial class ModelLowerer
{
    private readonly List<Pass> _passes = [];
    private readonly List<(Code Index, BoundExpression Radius)> _radii = [];

    private long Tick => Model.Time.IsContinuous ? 0 : Math.Max(1, Model.Time.GranulesPerUnit / Model.Time.UnitsPerGranule);

    public void NoteRadius(Code index, BoundExpression radius) => _radii.Add((index, radius));

    private static int Phase(RuleSymbol rule) =>
        rule.InTurn ? 0 : rule.Trigger == Trigger.Perceive ? 1 : rule.Trigger == Trigger.Decide ? 2 : 3;

    private static string StreamName(RuleSymbol rule) => FormattableString.Invariant(
        $"{rule.Owner.Kind} {rule.Owner.Name} {rule.Trigger} {rule.Owner.Rules.Where(other => other.Trigger == rule.Trigger).ToList().IndexOf(rule)}");

    private void DefineRules()
    {
        foreach (var rule in Model.Rules.Where(rule => rule.Trigger is not (Trigger.Create or Trigger.Event)).OrderBy(Phase))
        {
            // A base type's rule keeps to the steps of each subtype's own level.
            var byType = rule.Owner.Family.Select(type => (Type: type, Levels: LevelsOfRule(rule, type)))
                .Where(part => part.Levels.Count > 0).ToList();
            if (byType.TrueForAll(part => part.Levels.SequenceEqual(byType[0].Levels)))
            {
                DefinePass(rule, rule.Owner, isExact: false, byType.Count == 0 ? [Model.Levels[0]] : byType[0].Levels);
            }
            else
            {
                byType.ForEach(part => DefinePass(rule, part.Type, isExact: true, part.Levels));
            }
        }

        Override("RunPass", [new("int", "pass"), new("Context", "c"), new("int", "first"), new("int", "last")], lowerer =>
            lowerer.Switch(
            Code.Name("pass"),
            _passes.Select((pass, number) => (new[] { number },
                (Action)(() => lowerer.Do(lowerer.Call(pass.Routine, Code.Name("first"), Code.Name("last"))))))));
    }

    private List<LevelSymbol> LevelsOfRule(RuleSymbol rule, EntitySymbol type) =>
        rule.Body is { } body ? [body.Layer.Level]
        : Model.LevelsOfExactly(type) is var levels && levels.Count == 0 && Facts[type, Fact.Created] ? [Model.Levels[0]]
        : levels;

    private void DefinePass(RuleSymbol rule, EntitySymbol type, bool isExact, List<LevelSymbol> levels)
    {
        var isImmediate = rule.InTurn || (rule.Trigger == Trigger.React && rule.Owner.Kind == EntityKind.Level);
        var pass = new Pass(rule, type, isExact, levels, isImmediate);
        pass.Routine = Define(
            (rule, type), rule.Owner.Name, rule.Trigger.ToString(), isImmediate
                ? Variant.Immediate
                : Variant.ActingAs(type), rule.Owner,
            lowerer => LowerPass(lowerer, pass), attribute: Hot, takesSelf: false);
        _passes.Add(pass);
    }

    /// <summary>Whether nearly every row takes part, so that the pass may as well count through them.</summary>
    private bool CountsRows(Pass pass) =>
        !pass.IsImmediate && pass.Rule.Trigger != Trigger.React && !pass.IsExact && pass.Type.Base is null
        && !Layout.TableOf(pass.Type).IsMergeable && !(pass.Rule.Body is { } body && Facts[body, Fact.Switched])
        && !Facts[pass.Rule, Fact.RunsByPlace];

    private void LowerPass(RoutineLowerer lowerer, Pass pass)
    {
        var (rule, table) = (pass.Rule, Layout.TableOf(pass.Type));
        lowerer.Parameters.AddRange([new("int", "first"), new("int", "last")]);
        lowerer.Origin = rule.Span;
        var (first, countsRows) = (Code.Name("first"), CountsRows(pass));
        if (countsRows && Optimises)
        {
            first = LaneLowerer.Lower(lowerer, Layout, rule, first, Code.Name("last"));
            CountLanes(lowerer, table, first);
        }

        var order = countsRows ? null : lowerer.Declare("order", Context.Dot("Order"));
        lowerer.For("turn", first, Code.Name("last"), turn =>
        {
            lowerer.Add(new DeclareStep("var", "self", order?[turn] ?? turn));
            lowerer.Only(Code.All(
                Facts[rule, Fact.RunsByPlace] ? Self.Is(">=", 0) : null,
                countsRows || pass.IsImmediate ? table.IsAlive(Self) : null,
                rule.Owner.Kind == EntityKind.Edge ? lowerer.Belongs(rule.Owner, Self) : null,
                table.Dying is null ? null : !table.Dying.Dot("Values")[Self],
                SpiritIsDue(lowerer, pass),
                rule.Body is null && rule.Trigger != Trigger.React ? lowerer.HasOwnSpirit(pass.Type) : null));
            CountActivation(lowerer);
            lowerer.Assign(Context.Dot("Self"), Self);
            if (Effects.Has(rule.Block, Effect.Draws))
            {
                lowerer.Assign(Context.Dot("Rng"), Code.Invoke("Rng.For", Context.Dot("Key"), table.IdOf(Self)));
            }

            lowerer.Inline(rule.Block);
        });
    }

    // A spirit decides when one of its active bodies begins a step.
    private static Code? SpiritIsDue(RoutineLowerer lowerer, Pass pass) =>
        pass.Rule is { Body: null, Trigger: Trigger.Tick or Trigger.Perceive or Trigger.Decide }
            ? lowerer.BeginsSpiritStep(pass.Type, pass.Levels)
            : null;

    private void LowerPlan() => Override("Plan", [new("Context", "c")], lowerer =>
    {
        LowerScenarioTimes(lowerer);
        foreach (var level in Model.Levels.Where(level => level.Step is not null))
        {
            lowerer.Do(Layout[level].Call("Declare", lowerer.Value(level.Step!), lowerer.Site(level.Step!)));
        }

        for (var number = 0; number < _passes.Count; number++)
        {
            lowerer.Do(Code.Invoke("Add", Describe(lowerer, _passes[number], number)));
        }

        foreach (var (record, number) in Model.Records.Select((record, number) => (record, number))
            .Where(pair => pair.record.Period is not null))
        {
            lowerer.Do(Code.Name("Recorder").Call("Every", number, lowerer.Value(record.Period!), lowerer.Site(record.Period!)));
        }

        _radii.ForEach(use => lowerer.Do(use.Index.Call("Expect", lowerer.Value(use.Radius))));
        PlanAggregations(lowerer);
    });

    private Code Describe(RoutineLowerer lowerer, Pass pass, int number)
    {
        var (rule, closure) = (pass.Rule, pass.Routine.Closure());
        var written = closure.SelectMany(routine => routine.Writes).Distinct().ToList();
        var mode = Code.Name("RuleMode." + (pass.IsImmediate ? "InTurn" : closure.Exists(routine => routine.KeepsNewborn)
            ? "SimultaneousInOrder"
            : "Simultaneous"));
        var (key, members) = ((Code)Fingerprint(StreamName(rule)), Layout.Selection(pass.Type, rule.Body, isExact: pass.IsExact));
        var levels = Code.List(pass.Levels.Select(level => Layout[level]));
        var writes = pass.IsImmediate
            ? null
            : Commits(written, rule.Trigger == Trigger.React ? Fact.WrittenInReaction : Fact.WrittenInStep);
        if (rule.Trigger == Trigger.React)
        {
            var calls = rule.Owner.Lineage.SelectMany(type => type.Functions).Select(function => function.Calls)
                .OfType<EntitySymbol>();
            return NewCode.With(
                "Reactor", [number, key, mode, members, levels, Code.List(calls.Select(CollectedCalls))], ("Writes", writes));
        }

        var asked = new HashSet<Code>(closure.SelectMany(routine => routine.Indexes));
        var neglected =
            Layout.Indexes.Where(index => pass.IsImmediate && !asked.Contains(index.Index) && index.Type.Extends(pass.Type)
            && written.Exists(column => column.Symbol == index.Body)).Select(index => index.Index).ToList();
        var order = OrderOf(pass, closure, asked);
        var seen = Layout.Columns.Where(column =>
            column.Owner == Layout.TableOf(pass.Type) && column.Symbol is FieldSymbol && Facts[column.Symbol, Fact.ReadByOthers]);
        return NewCode.With(
            "Rule", [number, Sites.Of(rule.Span), key, mode, members, levels, TimingOf(lowerer, rule)],
            ("CountsRows", CountsRows(pass) ? true : null), ("Writes", writes),
            ("Changes", pass.IsImmediate || written.Count == 0 ? null : Code.List(written.Select(column => column.Column))),
            ("PostsInfluences", closure.Exists(routine => routine.PostsInfluences) ? true : null),
            ("Neglects", neglected.Count == 0 ? null : Code.List(neglected)), ("Order", order),
            ("MayArrange", order is not null && MayArrange(pass.Type) ? true : null),
            ("Sees", order is null ? null : Code.List(seen.Select(column => column.Column))));
    }

    /// <summary>The index to visit the agents by, if the rule searches it and the order cannot show.</summary>
    private Code? OrderOf(Pass pass, List<Routine> closure, HashSet<Code> asked)
    {
        var index = Layout.Indexes.FirstOrDefault(index =>
            asked.Contains(index.Index) && index.Type == pass.Type && index.Body == pass.Rule.Body
                && index.Body.Layer.Kind is LayerKind.Plane or LayerKind.Geo).Index;
        if (!Optimises || index is null || pass.IsImmediate || pass.IsExact || closure.Exists(routine => routine.PostsInfluences))
        {
            return null;
        }

        Facts.Note(pass.Rule, Fact.RunsByPlace);
        return index;
    }

    /// <summary>
    /// Whether no rule depends on the order of a type's rows: none refers to its agents, and they post no influences.
    /// </summary>
    private bool MayArrange(EntitySymbol type) =>
        Spreading.Split.Contains(type) && type.Family.Sum(kind => kind.Bodies.Count) == 1
        && !_passes.Exists(pass => pass.Type.Root == type && pass.Routine.Closure().Exists(routine => routine.PostsInfluences));

    private Code? Commits(List<ColumnLayout> written, Fact fact)
    {
        written.ForEach(column => Facts.Note(column.Symbol, fact));
        return written.Exists(column => column.NeedsCommit)
            ? Code.List(written.Where(column => column.NeedsCommit).Select(column => column.Column))
            : null;
    }

    private Code TimingOf(RoutineLowerer lowerer, RuleSymbol rule) => rule.Trigger switch
    {
        Trigger.Every => Code.Invoke("Timing.Every", lowerer.Value(rule.Period!)),
        Trigger.Monthly => Code.Invoke("Timing.OnDate", 0, rule.Day),
        Trigger.Yearly => Code.Invoke("Timing.OnDate", rule.Month, rule.Day),
        _ => Code.Invoke("Timing.Tick", Tick),
    };

    /// <param name="isExact">For agents of just this type, without its subtypes.</param>
    private sealed class Pass(RuleSymbol rule, EntitySymbol type, bool isExact, List<LevelSymbol> levels, bool isImmediate)
    {
        public RuleSymbol Rule { get; } = rule;

        public EntitySymbol Type { get; } = type;

        public bool IsExact { get; } = isExact;

        public List<LevelSymbol> Levels { get; } = levels;

        public bool IsImmediate { get; } = isImmediate;

        public Routine Routine { get; set; } = null!;
    }
}
