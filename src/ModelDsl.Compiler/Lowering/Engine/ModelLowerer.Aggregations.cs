using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

// Declares each aggregation to the runtime, and routes the runtime's calls to its clauses.
internal sealed partial class ModelLowerer
{
    private readonly List<(AggregationLayout Plan, Routine Restore)> _aggregations = [];

    private void DefineAggregations()
    {
        if (Layout.Aggregations.Count == 0)
        {
            return;
        }

        RouteClause("Propose", "double", double.NaN, plan => DefineClause(
            plan, "propose", plan.Anchor.Type, body => body.Propose(plan), "double"));
        RouteClause("Merge", "int", -1, takesSelf: false, clause: plan => Define(
            (plan, "merge"), plan.Symbol.Name, "merge", Variant.Detail, plan.Symbol.Result, body => body.Merge(plan), "int",
            takesSelf: false));
        RouteClause("Announce", "void", null, plan => Define(
            (plan, "create"), plan.Symbol.Name, "create", Variant.Immediate, plan.Symbol.Result,
            body => body.WithOwnStream(plan.Symbol.Result, () => body.RunCreateRules(plan.Symbol.Result))));
        RouteClause("Splits", "bool", false, plan => DefineClause(
            plan, "splits", plan.Symbol.Result, body => body.Splits(plan), "bool"));
        RouteClause("Restore", "void", null, plan =>
        {
            var restore = DefineClause(plan, "restore", plan.Symbol.Result, body => body.Restore(plan), "void");
            _aggregations.Add((plan, restore));
            return restore;
        });
    }

    private Routine DefineClause(
        AggregationLayout plan, string name, EntitySymbol self, Action<RoutineLowerer> body, string result) =>
        Define((plan, name), plan.Symbol.Name, name, Variant.Detail, self, body, result);

    private void RouteClause(
        string method, string result, Code? otherwise, Func<AggregationLayout, Routine> clause, bool takesSelf = true)
    {
        Parameter[] parameters = [new("int", "aggregation"), new("Context", "c"), new("int", "self")];
        Override(method, [.. parameters.Take(takesSelf ? 3 : 2)], result: result, body: lowerer =>
        {
            lowerer.Switch(Code.Name("aggregation"), Layout.Aggregations, plan =>
            {
                var call = lowerer.Call(clause(plan), takesSelf ? [Self] : []);
                lowerer.Add(otherwise is null ? new CallStep(call) : new JumpStep("return", call));
            });
            lowerer.Jump("return", otherwise);
        });
    }

    private void PlanAggregations(RoutineLowerer lowerer)
    {
        foreach (var (plan, restore) in _aggregations)
        {
            foreach (var column in restore.Closure().SelectMany(routine => routine.Writes).Where(_ => !plan.MergesSpiritsOnly))
            {
                Facts.Note(column.Symbol, Fact.Restored);
            }

            if (plan.Symbol.Threshold is { } threshold)
            {
                lowerer.Assign(plan.Runtime.Dot("Threshold"), lowerer.Value(threshold));
            }
        }

        if (_aggregations.Count > 0)
        {
            var all = Code.List(_aggregations.Select(aggregation => aggregation.Plan.Runtime));
            lowerer.Do(Code.Invoke("SetAggregations", CauseOf("split"), all));
        }
    }
}
