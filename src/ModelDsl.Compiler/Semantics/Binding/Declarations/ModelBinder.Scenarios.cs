using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// Scenarios, each with all that it inherits.
internal sealed partial class ModelBinder
{
    private readonly Dictionary<string, ScenarioSymbol> _scenarios = [];

    private void BindScenarios()
    {
        var written = new Dictionary<ScenarioSymbol, ScenarioSyntax>();
        foreach (var syntax in _declarations.OfType<ScenarioSyntax>())
        {
            var scenario = new ScenarioSymbol(syntax.Name.Text, syntax.Name.Span) { Label = syntax.Label?.Value };
            if (Add(_scenarios, scenario, syntax.Doc))
            {
                Model.Scenarios.Add(scenario);
                written[scenario] = syntax;
                scenario.Init = syntax.Init is null ? null : new CodeBinder(this).BindBlock(syntax.Init);
            }
        }

        var bases = Model.Scenarios.ToDictionary(
            scenario => scenario, scenario => written[scenario].Base is { } name ? Lookup(_scenarios, name, "scenario") : null);
        var ordered = Model.Scenarios.ToList();
        Dependencies.Sort(ordered, scenario => bases[scenario] is { } inherited ? [inherited] : [], circle => Report(
            NameDiagnostics.Cycle(
                written[circle[0]].Base!.Span, [.. circle.Select(scenario => scenario.Name)], "Remove one 'extends'.")));
        var loads = written.Values.Any(syntax => syntax.Bindings.Count > 0) ? AllLoads() : [];
        foreach (var scenario in ordered)
        {
            if (bases[scenario] is { } inherited && inherited != scenario)
            {
                Inherit(scenario, inherited);
            }
            else if (written[scenario].Base is not null)
            {
                // The base that could not be found may have had one.
                scenario.Start = DateTime.MinValue;
            }

            BindClauses(scenario, written[scenario], loads);
        }

        if (Model.Scenarios.Count == 0)
        {
            Model.Scenarios.Add(new ScenarioSymbol("Default", Model.Span));
        }
    }

    private List<BoundLoad> AllLoads()
    {
        BoundBlock?[] blocks =
        [
            .. Model.Rules.Select(rule => rule.Block),
            .. Model.Functions.Concat(Model.Entities.SelectMany(entity => entity.Functions)).Select(function => function.Block),
            .. Model.Scenarios.Select(scenario => scenario.Init),
        ];
        return [.. blocks.SelectMany(block => block?.Descendants() ?? []).OfType<BoundLoad>()];
    }

    private static void Inherit(ScenarioSymbol scenario, ScenarioSymbol inherited)
    {
        (scenario.Start, scenario.Until) = (inherited.Start, inherited.Until);
        (scenario.AreaFile, scenario.AreaBox) = (inherited.AreaFile, inherited.AreaBox);
        scenario.Init ??= inherited.Init;
        scenario.LoadData.AddRange(inherited.LoadData);
        foreach (var setting in inherited.Settings)
        {
            scenario.Settings[setting.Key] = setting.Value;
        }

        foreach (var data in inherited.LayerData)
        {
            scenario.LayerData[data.Key] = data.Value;
        }
    }

    private void BindClauses(ScenarioSymbol scenario, ScenarioSyntax syntax, List<BoundLoad> loads)
    {
        var code = new CodeBinder(this);
        if (syntax.Start is not null)
        {
            scenario.Start = Constant(code.BindAs(syntax.Start, MarsType.Date), "The start") as DateTime? ?? DateTime.MinValue;
            if (Model.Time.Unit.Dimension != Dimension.Time)
            {
                UseCalendar(syntax.Start.Span);
            }
        }

        if (syntax.Until is not null)
        {
            scenario.Until = code.BindAs(syntax.Until, Duration);
            Require(Constants.Number(scenario.Until) is not < 0, scenario.Until, "The end of a run", "0 or more");
        }

        foreach (var setting in Distinct(syntax.Settings, setting => setting.Name))
        {
            if (Lookup<ParameterSymbol>(setting.Name, "parameter", parameter => parameter.IsSettable) is { } parameter)
            {
                scenario.Settings[parameter] = code.BindAs(setting.Value, parameter.Type);
            }
        }

        foreach (var binding in Distinct(syntax.Bindings, binding => binding.Target))
        {
            BindRebinding(scenario, binding, loads);
        }

        if (syntax.Area is not null)
        {
            BindArea(scenario, syntax.Area);
        }
    }

    /// <summary>The items whose names have not appeared before; the others are reported.</summary>
    private IEnumerable<T> Distinct<T>(IEnumerable<T> items, Func<T, NameSyntax> nameOf)
    {
        var seen = new Dictionary<string, SourceSpan>();
        foreach (var item in items)
        {
            var name = nameOf(item);
            if (seen.TryGetValue(name.Text, out var first))
            {
                Report(NameDiagnostics.Duplicate(name.Span, name.Text, first));
                continue;
            }

            seen[name.Text] = name.Span;
            yield return item;
        }
    }

    private void BindRebinding(ScenarioSymbol scenario, BindSyntax syntax, List<BoundLoad> loads)
    {
        var target = Lookup<Symbol>(syntax.Target, "layer or type", symbol => symbol is LayerSymbol or EntitySymbol);
        if (target is LayerSymbol { Data: { } own } layer)
        {
            var original = scenario.LayerData.TryGetValue(layer, out var inherited) ? inherited : own;
            scenario.LayerData[layer] = Rebind(original, syntax, ColumnOwner(layer) ?? layer.Entity, layer.Kind);
            return;
        }

        var matching = loads.FindAll(load => load.Entity == target);
        foreach (var load in matching)
        {
            var original = scenario.LoadData.Find(entry => ReferenceEquals(entry.Load, load)).Data ?? load.Data;
            scenario.LoadData.RemoveAll(entry => ReferenceEquals(entry.Load, load));
            scenario.LoadData.Add((load, Rebind(original, syntax, load.Entity, null)));
        }

        if (matching.Count == 0 && !IsFaulty)
        {
            Report(DataDiagnostics.NothingToBind(syntax.Target.Span, syntax.Target.Text));
        }
    }

    private void BindArea(ScenarioSymbol scenario, AreaSyntax syntax)
    {
        if (!Model.Layers.Exists(layer => layer.IsOnMap) && !IsFaulty)
        {
            Report(DataDiagnostics.NoMap(Keyword(syntax, "area")));
        }

        (scenario.AreaFile, scenario.AreaBox) = (syntax.Source is null ? null : BindFile(syntax.Source, null), null);
        var bounds = syntax.Bounds.Select(bound => new CodeBinder(this).BindAs(bound, MarsType.Real)).ToList();
        var degrees = bounds.Select(bound =>
            Constant(bound, "A bound of the area") is double value ? InDegrees(value, bound.Type) : (double?)null);
        if (degrees.ToArray() is [{ } west, { } south, { } east, { } north]
            && Require(Math.Abs(west) <= 180, bounds[0], "The western bound", "from -180 to 180 degrees")
            && Require(Math.Abs(south) <= 90, bounds[1], "The southern bound", "from -90 to 90 degrees")
            && Require(
                east > west && east <= 180, bounds[2], "The eastern bound", "east of the western one, and at most 180 degrees")
            && Require(
                north > south && north <= 90,
                bounds[3],
                "The northern bound",
                "north of the southern one, and at most 90 degrees"))
        {
            scenario.AreaBox = [west, south, east, north];
        }
    }

    private static double InDegrees(double value, MarsType type) =>
        type.AsReal().Unit.Name is "deg" or "rad" ? value * 180 / Math.PI : value;
}
