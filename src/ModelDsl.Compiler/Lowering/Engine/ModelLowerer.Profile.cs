using ModelDsl.Compiler.Semantics;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Lowering;

// A model that is compiled for profiling tells the profiler which of its parts is running. Any other has no trace of this.
internal sealed partial class ModelLowerer
{
    private readonly List<Probe> _probes = [];

    private bool Profiles { get; init; }

    private static Code Profile => Code.Name("Profile");

    /// <summary>The part that a routine's key stands for; null if its cost belongs to its caller.</summary>
    private Probe? ProbeOf(object key, EntitySymbol? self) => key switch
    {
        ValueTuple<RuleSymbol, EntitySymbol>(var rule, var type) =>
            new(rule.Span, $"{type.Name}: {rule.Name}") { CountsItself = true },
        ValueTuple<EntitySymbol, string>(var type, "run") when self is { Kind: EntityKind.Event } =>
            new(type.Span, $"event {type.Name}"),
        ValueTuple<EntitySymbol, string>(var type, "fields") when type.IsSingleton || type.Layer is not null =>
            new(type.Span, $"{type.Name}: first values"),
        ValueTuple<EntitySymbol, string>(var type, "create") =>
            new(type.Rules.Find(rule => rule.Trigger == Trigger.Create)?.Span ?? type.Span, $"{type.Name}: on create"),
        ValueTuple<FunctionSymbol, Variant, bool>({ Kind: FunctionKind.Action } action, _, false) =>
            new(action.Span, $"{action.Owner!.Name}: action {action.Name}"),
        ValueTuple<AggregationLayout, string>(var plan, var clause) =>
            new(plan.Symbol.Span, $"aggregation {plan.Symbol.Name}: {ClauseTitle(clause)}"),
        ScenarioSymbol scenario => new(scenario.Init!.Span, $"scenario {scenario.Name}: init"),
        StatisticSymbol statistic => new(statistic.Span, $"statistic {statistic.Name}"),
        RecordSymbol record => new(record.Span, $"record {record.Name}"),
        Code accumulator when _overTime.FirstOrDefault(pair => pair.Value == accumulator).Key is BoundOverTime overTime =>
            new(overTime.Span, $"sample for time{overTime.Aggregate}"),
        _ => null,
    };

    private static string ClauseTitle(string clause) => clause switch
    {
        "propose" => "find groups",
        "splits" => "test for a split",
        "create" => "on create",
        _ => clause,
    };

    private List<Step> Probed(object key, EntitySymbol? self, List<Step> steps)
    {
        if (!Profiles || ProbeOf(key, self) is not { } probe)
        {
            return steps;
        }

        // An action has a method for each setting that it is called in.
        if (!_probes.Contains(probe))
        {
            _probes.Add(probe);
        }

        return
        [
            new CallStep(Profile.Call("Enter", _probes.IndexOf(probe), probe.CountsItself ? 0 : 1)),
            new TryStep(steps, null, null, [], [new CallStep(Profile.Call("Leave"))]),
        ];
    }

    private void CountActivation(RoutineLowerer lowerer)
    {
        if (Profiles)
        {
            lowerer.Do(Profile.Call("CountActivation"));
        }
    }

    /// <summary>Counts the agents that a pass has run several at a time, which are those before a row.</summary>
    private void CountLanes(RoutineLowerer lowerer, TableLayout table, Code end)
    {
        if (Profiles)
        {
            lowerer.For("counted", Code.Name("first"), end, row =>
            {
                lowerer.Only(Code.All(table.IsAlive(row), table.Dying is null ? null : !table.Dying.Dot("Values")[row]));
                CountActivation(lowerer);
            });
        }
    }

    private void DeclareProbes()
    {
        if (Profiles)
        {
            var probes = _probes.Select(probe => Code.New("Probe", Sites.Of(probe.Span), Code.Text(probe.Name)));
            _members.Constructor.Assign(Profile, Code.New("Profiler", Code.List(probes)));
        }
    }

    private sealed record Probe(SourceSpan Span, string Name)
    {
        /// <summary>A pass is entered once for many agents.</summary>
        public bool CountsItself { get; init; }
    }
}
