using ModelDsl.Data.Output.Report;
using ModelDsl.Experiments;

namespace ModelDsl.Cli.Experimenting;

/// <summary>The report of an experiment: one page that needs no network and runs no script.</summary>
internal sealed class ExperimentPage
{
    private const int MostTableRows = 200;
    private const int MostChartsOfAMeasure = 8;

    private readonly Html _html = new();
    private readonly ExperimentSummary _summary;
    private readonly ExperimentPlan _plan;
    private readonly ExperimentResult _result;
    private readonly ExperimentCharts _charts;

    private ExperimentPage(ExperimentSummary summary) =>
        (_summary, _plan, _result, _charts) = (summary, summary.Plan, summary.Result, new(_html));

    public static string Of(ExperimentSummary summary) => new ExperimentPage(summary).Write();

    private static string TitleOf(Measure measure) => measure.Label ?? measure.Name;

    private static string AxisOf(Measure measure) => Shown.Titled(measure.Name, measure.Unit);

    private static Estimate Exactly(double value) => new(1, value, double.NaN, double.NaN);

    private string Write()
    {
        _html.Add($"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{_summary.Model.Name}, experiment {_plan.Name}</title><style>
            """);
        _html.AddMarkup(ReportStyle.Css + "\n" + ExperimentCharts.Css);
        _html.Add($"</style></head><body>\n<header><h1>{_plan.Label ?? _plan.Name}</h1>");
        _html.Add($"<span class=\"status {_summary.Status}\">{_summary.Status}</span></header>\n");
        _html.Add($"<p class=\"note\">{_summary.Description}</p>\n");
        AddAlert("interrupted", "Warnings", [.. _summary.Warnings]);
        AddAlert(
            "failed",
            _result.Failed > 10 ? $"Failed runs: the first 10 of {_result.Failed}" : "Failed runs",
            [.. _result.Failures.Take(10).Select(failure => $"{_summary.Describe(failure)}: {failure.Error}")]);
        _html.Add($"<main>\n");
        _summary.Tables.Where(table => table.Rows.Any()).ToList().ForEach(AddSection);
        _html.Add($"""
            </main><footer class="note"><p>Model hash <code>{_summary.Model.Hash}</code></p>
            <p>Numbers on this page are rounded. <a href="{ExperimentTable.Name}">{ExperimentTable.Name}</a> has every run.</p>
            </footer></body></html>

            """);
        return _html.ToString();
    }

    private void AddAlert(string colour, string title, List<string> messages)
    {
        if (messages.Count > 0)
        {
            _html.Add($"<aside class=\"card alert {colour}\"><h3>{title}</h3>");
            messages.ForEach(message => _html.Add($"<p>{message}</p>"));
            _html.Add($"</aside>\n");
        }
    }

    private void AddSection(SummaryTable table)
    {
        _html.Add($"<h2>{table.Title}</h2><div class=\"charts\">\n");
        switch (table.Key)
        {
            case "estimates" when _result.Fit is null:
                var cells = _result.Cells.Select(cell => (_plan.Scenarios.Count > 1 ? cell.Scenario : "", cell));
                DrawCells([.. cells], areDifferences: false);
                break;
            case "differences":
                var pairs = _result.Contrasts.Select(pair => ($"{pair.Cell.Scenario} − {pair.Baseline}", pair.Cell));
                DrawCells([.. pairs], areDifferences: true);
                break;
            case "indices" or "effects":
                DrawSensitivity();
                break;
            case "fit":
                DrawFit(_result.Fit!);
                break;
        }

        var (columns, rows, hidden) = ExperimentOutput.Excerpt(_summary, table, MostTableRows);
        _html.Add($"</div><div class=\"card\">");
        _html.AddTable(
            columns.ConvertAll(column => column.Heading),
            rows.Select(row => row.Select(cell => cell is double real ? Shown.Number(real, 5) : cell)));
        _html.Add($"<p class=\"note\">{(hidden > 0 ? $"These and {hidden} more rows are in " : "")}");
        _html.Add($"<a href=\"{table.FileName}\">{table.FileName}</a></p></div>\n");
    }

    private void DrawCells(List<(string Name, Cell Cell)> cells, bool areDifferences)
    {
        var numeric = _plan.Factors.Index().Where(factor => factor.Item.Values is null or [long or double, _, ..]).ToList();
        foreach (var (index, measure) in _plan.Measures.Index())
        {
            if (numeric.Count == 0)
            {
                var rows = cells.ConvertAll(each => (Label(each, except: -1), new[] { each.Cell.Estimates[index] }));
                _charts.Rows(TitleOf(measure), AxisOf(measure), [""], rows, asBars: false, showsZero: areDifferences);
                continue;
            }

            // A sweep is drawn along its longest axis. The points of a hypercube share no values, so each factor has a scatter.
            var isSweep = _plan.Design == Design.Factorial;
            foreach (var (axis, factor) in isSweep ? [numeric.MaxBy(factor => factor.Item.Values!.Count)] : numeric)
            {
                var curves = cells.GroupBy(each => isSweep ? Label(each, except: axis) : each.Name).Select(group => new Curve(
                    group.Key,
                    [.. group.Select(each => (LocalRunner.NumberOf(each.Cell.Values[axis]), each.Cell.Estimates[index]))],
                    IsJoined: isSweep));
                var parts = curves.Chunk(ExperimentCharts.Colours).ToList();
                foreach (var (part, some) in parts.Take(MostChartsOfAMeasure).Index())
                {
                    var title = TitleOf(measure) + (parts.Count > 1 ? $", part {part + 1} of {parts.Count}" : "");
                    _charts.Curves(title, Shown.Titled(factor.Name, factor.Unit), AxisOf(measure), some);
                }
            }
        }
    }

    private string Label((string Name, Cell Cell) of, int except) => string.Join(", ", _plan.Factors
        .Zip(of.Cell.Values, (factor, value) => $"{factor.Name} = {Shown.Quantity(value, factor.Unit)}")
        .Where((_, index) => index != except)
        .Prepend(of.Name)
        .Where(part => part.Length > 0));

    private void DrawSensitivity()
    {
        foreach (var measure in _plan.Measures)
        {
            var indices = _result.Indices.Where(index => index.Measure == measure)
                .Select(index => (index.Factor.Name, Bars: new[] { index.First, index.Total }))
                .OrderByDescending(row => row.Bars[1].Mean);
            var effects = _result.Effects.Where(effect => effect.Measure == measure)
                .Select(effect => (effect.Factor.Name, Bars: new[] { effect.Absolute, Exactly(effect.Signed.Deviation) }))
                .OrderByDescending(row => row.Bars[0].Mean);
            var (axis, first, second) = _plan.Design == Design.Sobol
                ? ("share of the variance", "first order", "total")
                : ($"change of {AxisOf(measure)}", "muStar: mean size of the effect", "sigma: its spread");
            _charts.Rows(TitleOf(measure), axis, [first, second], [.. indices, .. effects], asBars: true, showsZero: true);
        }
    }

    private void DrawFit(Fit fit)
    {
        foreach (var (target, simulated) in _plan.Targets.Zip(fit.Simulated))
        {
            var (axis, observed) = (Shown.Titled(target.Name, target.Unit), target.Observed.Select(Exactly).ToList());
            if (target.Times is { } times)
            {
                _charts.Curves(target.Name, Shown.Titled("time", _summary.Model.TimeUnit), axis,
                [
                    new("simulated", [.. times.Zip(simulated)], IsJoined: true, HasDots: times.Length == 1),
                    new("observed", [.. times.Zip(observed)], IsJoined: false),
                ]);
            }
            else
            {
                var rows = observed.Select(value => ("observed", new[] { value })).Prepend(("simulated", [simulated[0]]));
                _charts.Rows(target.Name, axis, [""], [.. rows], asBars: false, showsZero: true);
            }
        }
    }
}
