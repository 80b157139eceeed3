using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

// Declares each aggregation to the runtime, and routes the runtime's calls to its clauses.
internal sealed partial class ModelLowerer
{
    private readonly List<(AggregationLayout Plan, Routine Restore)> _aggregations = [];

    private void DefineAggregations()
    {
        var plans = Layout.Aggregations;
        if (plans.Count == 0)
        {
            return;
        }

        Routine Clause(AggregationLayout plan, string name, Variant variant, EntitySymbol self, Action<RoutineLowerer> body, string result, bool takesSelf = true) =>
            Define((plan, name), plan.Symbol.Name, name, variant, self, body, result, takesSelf: takesSelf);
        void Route(string method, string result, Code? otherwise, Func<AggregationLayout, Routine> clause, bool takesSelf = true) => Override(
            method, [new("int", "aggregation"), new("Context", "c"), .. takesSelf ? new Parameter[] { new("int", "self") } : []], result: result, body: lowerer =>
            {
                lowerer.Switch(Code.Name("aggregation"), plans.Select((plan, number) => (new[] { number }, (Action)(() =>
                {
                    var call = lowerer.Call(clause(plan), takesSelf ? [Self] : []);
                    lowerer.Add(otherwise is null ? new CallStep(call) : new JumpStep("return", call));
                }))));
                lowerer.Jump("return", otherwise);
            });

        Route("Propose", "double", double.NaN, plan => Clause(plan, "propose", Variant.Detail, plan.Symbol.Roles[0].Type, body => body.Propose(plan), "double"));
        Route("Merge", "int", -1, plan => Clause(plan, "merge", Variant.Detail, plan.Symbol.Result, body => body.Merge(plan), "int", takesSelf: false), takesSelf: false);
        Route("Announce", "void", null, plan => Clause(
            plan, "create", Variant.Immediate, plan.Symbol.Result,
            body => body.WithOwnStream(plan.Symbol.Result, () => body.RunCreateRules(plan.Symbol.Result)), "void"));
        Route("Splits", "bool", false, plan => Clause(plan, "splits", Variant.Detail, plan.Symbol.Result, body => body.Splits(plan), "bool"));
        Route("Restore", "void", null, plan =>
        {
            _aggregations.Add((plan, Clause(plan, "restore", Variant.Detail, plan.Symbol.Result, body => body.Restore(plan), "void")));
            return _aggregations[_aggregations.Count - 1].Restore;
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
            lowerer.Do(Code.Invoke("SetAggregations", CauseOf("split"), Code.List(_aggregations.Select(aggregation => aggregation.Plan.Runtime))));
        }
    }
}
