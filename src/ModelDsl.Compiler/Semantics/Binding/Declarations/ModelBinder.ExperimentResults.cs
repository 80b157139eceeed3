using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;

namespace ModelDsl.Compiler.Semantics;

// What an experiment measures and records, and what it is calibrated against.
internal sealed partial class ModelBinder
{
    private const int TrialsPerFactor = 100;

    private static bool IsMeasurable(MarsType type) => type.Required.IsNumber() || type.Required == MarsType.Bool;

    private void BindMeasures(ExperimentSymbol experiment, ExperimentSyntax syntax)
    {
        foreach (var measure in Distinct(syntax.Measures, measure => measure.Statistic))
        {
            if (LookupMeasure(measure.Statistic) is { } statistic)
            {
                var type = statistic.Type.Required.AsReal();
                experiment.Measures.Add(
                    new(statistic, RealWhere(width => width > 0, measure.Within, type, "The precision", "more than 0")));
            }
        }

        if (syntax.Measures.Count == 0)
        {
            var numbers = Model.Statistics.Where(statistic => IsMeasurable(statistic.Type));
            experiment.Measures.AddRange(numbers.Select(statistic => new ExperimentMeasure(statistic, null)));
        }

        foreach (var name in Distinct(syntax.Records, name => name))
        {
            var record = Lookup(_records, name, "record");
            if (record?.Content is HeatmapRecord)
            {
                Report(ExperimentDiagnostics.Unfit(
                    name.Span, "A heat map does not fit in an experiment's table.", "Write it with 'mars run --out'."));
            }
            else if (record is not null)
            {
                experiment.Records.Add(record);
            }
        }

        var mayOnlyRecord = syntax is { Records.Count: > 0, Precision: null }
            && experiment.Design is ExperimentDesign.Factorial or ExperimentDesign.Hypercube;
        if (experiment.Measures.Count == 0 && !mayOnlyRecord && syntax.Calibrate?.Record is null && !IsFaulty)
        {
            Report(ExperimentDiagnostics.Incomplete(
                experiment.Span, $"'{experiment.Name}' has nothing to measure.", "Declare a statistic that is a number."));
        }
    }

    private StatisticSymbol? LookupMeasure(NameSyntax name)
    {
        if (Lookup(_statistics, name, "statistic")?.Symbol is not { } statistic || Refer(name, statistic).Value.IsFaulty())
        {
            return null;
        }

        if (IsMeasurable(statistic.Type))
        {
            return statistic;
        }

        Report(ExperimentDiagnostics.Unfit(
            name.Span, $"'{name.Text}' is {statistic.Type.Described()}, which has no mean.", "Measure numbers or truth values."));
        return null;
    }

    private void BindObservations(ExperimentSymbol experiment, ExperimentSyntax syntax)
    {
        if (syntax.Calibrate is not { } fit)
        {
            return;
        }

        var trials = fit.Source.Options.FirstOrDefault(option => option.Name.Text == "trials");
        var reading = fit.Source.Options.Where(option => !ReferenceEquals(option, trials));
        var file = BindFile(fit.Source with { Options = [.. reading] }, null);
        experiment.Size = trials is null
            ? TrialsPerFactor * syntax.Factors.Count
            : WholeFrom(10, trials.Value, "The number of trials") ?? 0;

        var time = fit.Record is null ? null : Observed("time", Duration, null);
        var targets = new List<ObservedColumn>();
        foreach (var mapping in Distinct(fit.Mappings, mapping => mapping.Field))
        {
            if (mapping.Default is { } fallback)
            {
                Report(ExperimentDiagnostics.Clash(fallback.Span, "A default", "'calibrate'", "Empty cells are left out."));
            }
            else if (time is not null && mapping.Field.Text == "time")
            {
                time = Observed("time", Duration, mapping.Column);
            }
            else if (TargetType(mapping.Field) is { } type)
            {
                targets.Add(Observed(mapping.Field.Text, type, mapping.Column));
            }
        }

        if (fit.Record is null)
        {
            var unmapped = experiment.Measures.Select(measure => measure.Statistic).Where(IsUnmapped).ToList();
            targets.AddRange(unmapped.Select(statistic =>
                Observed(statistic.Name, statistic.Type, null) with { IsRequired = syntax.Measures.Count > 0 }));
        }
        else if (fit.Mappings.All(mapping => mapping.Field.Text != fit.Record.Text) && TargetType(fit.Record) is { } type)
        {
            targets.Insert(0, Observed(fit.Record.Text, type, null));
        }

        experiment.Observations = new(file, targets, time);

        bool IsUnmapped(StatisticSymbol statistic) => !targets.Exists(target => target.Name == statistic.Name);

        MarsType? TargetType(NameSyntax name)
        {
            if (fit.Record is not null)
            {
                return SeriesType(name);
            }

            var statistic = LookupMeasure(name);
            if (statistic is not null && !experiment.Measures.Exists(measure => measure.Statistic == statistic))
            {
                experiment.Measures.Add(new(statistic, null));
            }

            return statistic?.Type;
        }
    }

    private MarsType? SeriesType(NameSyntax name)
    {
        const string Statistics = "To fit final statistics, write 'calibrate from \"…\"' without a name.";
        if (!_records.ContainsKey(name.Text) && _statistics.ContainsKey(name.Text))
        {
            Report(NameDiagnostics.Unknown(name.Span, "record", name.Text, Statistics));
            return null;
        }

        var record = Lookup(_records, name, "record");
        if (record is { Period: not null, Content: ValueRecord { Column.Type: var type } } && IsMeasurable(type))
        {
            return type;
        }

        if (record is not null && !IsFaulty)
        {
            Report(ExperimentDiagnostics.Unfit(
                name.Span, $"'{name.Text}' is not one number over time.",
                "Fit a record such as 'record n = count(Wolf) every 10'."));
        }

        return null;
    }

    private ObservedColumn Observed(string name, MarsType type, ColumnSyntax? column)
    {
        var declared = type.Required.AsReal();
        var written = column?.Unit is null ? null : BindUnit(column.Unit);
        if (written is not null && type != MarsType.Error && new RealType(written) != declared)
        {
            Report(TypeDiagnostics.UnitMismatch(
                column!.Unit!.Span, new RealType(written).Described(), declared.Described(), $"The unit must suit '{name}'."));
        }

        return new(name, column?.Name.Value, written ?? declared.Unit, declared.Unit, IsRequired: true);
    }
}
