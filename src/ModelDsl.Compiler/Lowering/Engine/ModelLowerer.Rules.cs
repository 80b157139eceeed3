using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

// Each periodic rule and each 'on react' becomes one loop over its agents: a pass.
internal sealed partial class ModelLowerer
{
    private readonly List<Pass> _passes = [];

    private static int Phase(RuleSymbol rule) =>
        rule.InTurn ? 0 : rule.Trigger == Trigger.Perceive ? 1 : rule.Trigger == Trigger.Decide ? 2 : 3;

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

        Parameter[] parameters = [new("int", "pass"), new("Context", "c"), new("int", "first"), new("int", "last")];
        Override("RunPass", parameters, lowerer => lowerer.Switch(
            Code.Name("pass"), _passes, pass => lowerer.Do(lowerer.Call(pass.Routine, Code.Name("first"), Code.Name("last")))));
    }

    private List<LevelSymbol> LevelsOfRule(RuleSymbol rule, EntitySymbol type) =>
        rule.Body is { } body ? [body.Layer.Level]
        : Model.LevelsOfExactly(type) is var levels && levels.Count == 0 && Facts[type, Fact.Created] ? [Model.Levels[0]]
        : levels;

    private void DefinePass(RuleSymbol rule, EntitySymbol type, bool isExact, List<LevelSymbol> levels)
    {
        var isImmediate = rule.InTurn || (rule.Trigger == Trigger.React && rule.Owner.Kind == EntityKind.Level);
        var pass = new Pass(rule, type, isExact, levels, isImmediate);
        var variant = isImmediate ? Variant.Immediate : Variant.ActingAs(type);
        pass.Routine = Define(
            (rule, type), rule.Owner.Name, rule.Trigger.ToString(), variant, rule.Owner,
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
