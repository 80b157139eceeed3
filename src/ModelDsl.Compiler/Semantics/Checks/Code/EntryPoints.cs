namespace ModelDsl.Compiler.Semantics;

/// <summary>Finds all code of a model that lies outside its functions.</summary>
internal sealed class EntryPoints
{
    private readonly List<EntryPoint> _found = [];

    // What is inherited is the same node in the heir.
    private readonly HashSet<BoundNode> _seen = new(BoundTree.Identity);

    public static IReadOnlyList<EntryPoint> Of(ModelSymbol model)
    {
        var entries = new EntryPoints();
        model.Parameters.ForEach(entries.AddParameter);
        model.Levels.ForEach(level => entries.Add(RunMode.Fixed, $"the step of '{level.Name}'", level.Step));
        model.Layers.ForEach(entries.AddLayer);
        model.Entities.ForEach(entries.AddEntity);
        model.Rules.ForEach(entries.AddRule);
        model.Aggregations.ForEach(entries.AddAggregation);
        model.Statistics.ForEach(
            statistic => entries.Add(RunMode.Observer, $"the statistic '{statistic.Name}'", statistic.Value));
        model.Records.ForEach(entries.AddRecord);
        model.Looks.ForEach(look => entries.Add(RunMode.Observer, $"'show {look.Name}'", look.Parts));
        model.Scenarios.ForEach(entries.AddScenario);
        return entries._found;
    }

    public static EntryPoint OfDefault(EntitySymbol type, FieldSymbol field, BoundExpression value) =>
        new(RunMode.Default, $"the default of '{field.Name}'", value.Span, new Routine(value, type))
        {
            Symbol = field,
            Actor = type,
        };

    /// <summary>A timer, or a rule for a message or an event, which the typed model holds as a function of its agent.</summary>
    public static EntryPoint OfHandler(Routine code) =>
        new(RunMode.Immediate, $"'{code.Function}' of '{code.Function!.Owner}'", code.Function.Span, code)
        {
            Symbol = code.Function,
            Actor = code.Function.Owner,
        };

    /// <summary>The parts of a routine that are held to stricter rules than the rest of it.</summary>
    public static IEnumerable<EntryPoint> Inside(Routine routine)
    {
        if (!routine.Nodes.Any(node => node is BoundQuery or BoundLoad))
        {
            return [];
        }

        var entries = new EntryPoints();
        foreach (var node in routine.Nodes.Where(node => node is BoundQuery or BoundLoad && !entries._seen.Contains(node)))
        {
            var known = entries._found.Count;
            if (node is BoundQuery query)
            {
                entries.Add(RunMode.Query, "a query's 'where'", query.Filter);
                entries.Add(RunMode.Query, "a query's value", query.Value);
            }
            else if (node is BoundLoad load)
            {
                entries.AddData(load.Data);
            }

            entries._seen.UnionWith(entries._found.Skip(known).SelectMany(entry => entry.Code.Nodes));
        }

        return entries._found;
    }

    private void AddParameter(ParameterSymbol parameter)
    {
        Add(RunMode.Fixed, $"the {(parameter.IsSettable ? "parameter" : "constant")} '{parameter.Name}'", parameter.Default);
        Add(RunMode.Fixed, $"the range of '{parameter.Name}'", parameter.Min, parameter.Max);
    }

    private void AddLayer(LayerSymbol layer)
    {
        Add(RunMode.Fixed, $"the shape of the layer '{layer.Name}'", layer.Width, layer.Height, layer.Wraps, layer.Capacity);
        AddData(layer.Data);
    }

    private void AddData(DataBinding? data)
    {
        Add(RunMode.Fixed, "the path of a data file", data?.Path);
        foreach (var column in data?.Columns ?? [])
        {
            Add(RunMode.Fixed, $"the value for a missing '{column.Field.Name}'", column.Fallback);
        }
    }

    private void AddEntity(EntitySymbol type)
    {
        foreach (var field in type.Fields.Concat(type.Defaults.Keys))
        {
            if (type.DefaultOf(field) is { } value && _seen.Add(value))
            {
                _found.Add(OfDefault(type, field, value));
            }
        }

        foreach (var action in type.Functions.Where(function => function is { Kind: FunctionKind.Action, Block: not null }))
        {
            var code = new Routine(action.Block!, type, action);
            _found.Add(
                new(RunMode.Simultaneous, $"the action '{action.Name}'", action.Span, code) { Symbol = action, Actor = type });
        }

        if (type.Recurrence is { } delay && _seen.Add(delay))
        {
            var title = $"the recurrence of '{type.Name}'";
            _found.Add(new(RunMode.Immediate, title, delay.Span, new Routine(delay, type)) { Symbol = type, Actor = type });
        }
    }

    private void AddRule(RuleSymbol rule)
    {
        var owner = rule.Owner;
        var isImmediate = rule.InTurn
            || rule.Trigger is Trigger.Create or Trigger.Event
            || (rule.Trigger, owner.Kind) is (Trigger.React, EntityKind.Level);
        var title = rule.Trigger == Trigger.Event ? $"the event '{owner}'" : $"the rule '{rule}' of '{owner.Written()}'";
        var mode = isImmediate ? RunMode.Immediate : RunMode.Simultaneous;
        _found.Add(new(mode, title, rule.Span, new Routine(rule.Block, owner)) { Symbol = rule, Actor = owner });
        Add(RunMode.Fixed, "the period of a rule", rule.Period);
    }

    private void AddAggregation(AggregationSymbol aggregation)
    {
        var (name, result) = (aggregation.Name, aggregation.Result);
        foreach (var role in aggregation.Roles)
        {
            Add(RunMode.Appraisal, $"'take {role.Name}'", role.Near?.Centre.Value, role.Near?.Radius, role.Filter);
        }

        Add(RunMode.Appraisal, $"the affinity of '{name}'", aggregation.Affinity);
        Add(RunMode.Fixed, $"the threshold of '{name}'", aggregation.Threshold);
        var remembered = aggregation.Remembers.SelectMany(clause => clause.Values);
        Add(RunMode.Appraisal, "'remember'", [.. remembered.Select(kept => kept.Value)]);
        Add(RunMode.Appraisal, "'split when'", aggregation.SplitWhen);
        if (aggregation.Merge is { } merge)
        {
            _found.Add(new(RunMode.Merge, "'merge'", merge.Span, new Routine(merge, result)) { Actor = result });
        }

        foreach (var clause in aggregation.Restores)
        {
            _found.Add(
                new(RunMode.Restore, "'restore'", clause.Span, new Routine(clause.Block, result)) { Member = clause.Member });
        }
    }

    private void AddRecord(RecordSymbol record)
    {
        BoundNode?[] observed = record.Content switch
        {
            ValueRecord value => [value.Column.Value],
            EntityRecord table => [.. table.Columns.Select(column => column.Value), table.Filter],
            HistogramRecord histogram => [histogram.Query],
            HeatmapRecord heatmap => [heatmap.Query, heatmap.Where.Value],
            _ => [],
        };
        BoundNode?[] bins = record.Content switch
        {
            HistogramRecord histogram => [histogram.Width, histogram.Origin],
            HeatmapRecord heatmap => [heatmap.CellSize],
            _ => [],
        };
        Add(RunMode.Observer, $"the record '{record.Name}'", observed);
        Add(RunMode.Fixed, $"the binning of '{record.Name}'", bins);
        Add(RunMode.Fixed, $"the period of '{record.Name}'", record.Period);
    }

    private void AddScenario(ScenarioSymbol scenario)
    {
        Add(RunMode.Fixed, "'until'", scenario.Until);
        foreach (var setting in scenario.Settings)
        {
            Add(RunMode.Fixed, $"the setting of '{setting.Key.Name}'", setting.Value);
        }

        var files = scenario.LayerData.Values.Concat(scenario.LoadData.Select(load => load.Data)).Append(scenario.AreaFile);
        foreach (var data in files)
        {
            AddData(data);
        }

        if (scenario.Init is { } init && _seen.Add(init))
        {
            var title = $"the 'init' of '{scenario.Name}'";
            _found.Add(new(RunMode.Immediate, title, scenario.Span, new Routine(init, null)) { Symbol = scenario });
        }
    }

    private void Add(RunMode mode, string title, params BoundNode?[] roots)
    {
        foreach (var root in roots)
        {
            if (root is not null && _seen.Add(root))
            {
                _found.Add(new EntryPoint(mode, title, root.Span, new Routine(root, null)));
            }
        }
    }
}
