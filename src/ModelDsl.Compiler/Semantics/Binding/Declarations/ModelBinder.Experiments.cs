using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;

namespace ModelDsl.Compiler.Semantics;

// Experiments: their scenarios, times, replications and size.
internal sealed partial class ModelBinder
{
    private const int MostReplicationsByDefault = 1000;

    private void BindExperiments()
    {
        var names = new Dictionary<string, ExperimentSymbol>();
        foreach (var syntax in _declarations.OfType<ExperimentSyntax>())
        {
            var experiment = new ExperimentSymbol(syntax.Name.Text, syntax.Name.Span) { Label = syntax.Label?.Value };
            if (Add(names, experiment, syntax.Doc))
            {
                Model.Experiments.Add(experiment);
                BindExperiment(experiment, syntax);
            }
        }
    }

    private void BindExperiment(ExperimentSymbol experiment, ExperimentSyntax syntax)
    {
        BindExperimentScenarios(experiment, syntax);
        var isDesignKnown = BindDesign(experiment, syntax) && !syntax.HasErrors;
        var combinations = BindFactors(experiment, syntax, isDesignKnown);
        BindMeasures(experiment, syntax);
        BindObservations(experiment, syntax);
        BindExperimentTimes(experiment, syntax);
        BindReplications(experiment, syntax);
        CheckClauses(experiment, syntax);

        var points = experiment.Design switch
        {
            ExperimentDesign.Factorial => combinations,
            ExperimentDesign.Morris => experiment.Size * (syntax.Factors.Count + 1.0),
            ExperimentDesign.Sobol => experiment.Size * (syntax.Factors.Count + 2.0),
            _ => experiment.Size,
        };
        var (scenarios, limit) = (experiment.Scenarios.Count, ExperimentSymbol.MostRuns);
        if (isDesignKnown && points * scenarios * experiment.MostReplications > limit)
        {
            Report(ExperimentDiagnostics.TooLarge(experiment.Span, points, scenarios, experiment.MostReplications, limit));
        }
    }

    private void BindExperimentScenarios(ExperimentSymbol experiment, ExperimentSyntax syntax)
    {
        var known = Model.Scenarios.ToDictionary(scenario => scenario.Name);
        var named = syntax.Compare.Count > 0 ? syntax.Compare : syntax.Scenario is { } only ? [only] : [];
        experiment.Scenarios.AddRange(named.Count == 0
            ? [Model.Scenarios[0]]
            : Distinct(named, name => name).Select(name => Lookup(known, name, "scenario")).OfType<ScenarioSymbol>());
        if (syntax.Compare is [var lone] && !syntax.HasErrors)
        {
            Report(ExperimentDiagnostics.Incomplete(
                lone.Span, "'compare' needs at least two scenarios.", $"For example: compare {lone.Text}, Other"));
        }
        else if (syntax is { Compare.Count: > 0, Scenario: { } single })
        {
            Report(ExperimentDiagnostics.Clash(single.Span, "'of'", "'compare'", "Name all scenarios after 'compare'."));
        }
    }

    /// <returns>False if the kind of design is not one that exists.</returns>
    private bool BindDesign(ExperimentSymbol experiment, ExperimentSyntax syntax)
    {
        if (syntax.Calibrate is not null || syntax.Design is not { } design)
        {
            experiment.Design = syntax.Calibrate is null ? ExperimentDesign.Factorial : ExperimentDesign.Calibration;
            return true;
        }

        (string Word, ExperimentDesign Kind, string[] Options)[] kinds =
        [
            ("factorial", ExperimentDesign.Factorial, []), ("hypercube", ExperimentDesign.Hypercube, ["points"]),
            ("morris", ExperimentDesign.Morris, ["trajectories", "levels"]), ("sobol", ExperimentDesign.Sobol, ["samples"]),
        ];
        var (word, kind, options) = Array.Find(kinds, known => known.Word == design.Kind.Text);
        if (word is null)
        {
            ReportUnknown(
                design.Kind, "design", kinds.Select(known => known.Word),
                "The designs are factorial, hypercube, morris and sobol.");
            return false;
        }

        experiment.Design = kind;
        var form = options.Length == 0 ? word : $"{word}({string.Join(", ", options)})";
        var given = new Dictionary<int, ExpressionSyntax>();
        for (var i = 0; i < design.Arguments.Count; i++)
        {
            var argument = design.Arguments[i];
            var index = argument.Name is { } name ? Array.IndexOf(options, name.Text) : i;
            if (index < 0 || index >= options.Length || given.ContainsKey(index))
            {
                Report(ExperimentDiagnostics.Clash(argument.Span, "This argument", $"'{word}'", $"Write 'design {form}'."));
                return false;
            }

            given[index] = argument.Value;
        }

        if (given.TryGetValue(0, out var size))
        {
            experiment.Size = WholeFrom(2, size, $"The number of {options[0]}") ?? 0;
        }
        else if (options.Length > 0)
        {
            Report(ExperimentDiagnostics.Incomplete(
                design.Kind.Span, $"'{word}' needs a number of {options[0]}.", $"For example: design {word}(100)"));
        }

        if (given.TryGetValue(1, out var written) && WholeFrom(2, written, "The number of levels") is { } levels)
        {
            experiment.Levels = (int)Math.Min(levels, 100);
            if (levels % 2 == 1 || levels > 100)
            {
                Report(TypeDiagnostics.OutOfRange(written.Span, "The number of levels", "even, and at most 100"));
            }
        }

        return true;
    }

    private long? WholeFrom(long least, ExpressionSyntax syntax, string what)
    {
        var written = new CodeBinder(this).BindAs(syntax, MarsType.Int);
        return Constant(written, what) is long value && Require(value >= least, written, what, $"at least {least}")
            ? value : null;
    }

    private double? RealWhere(
        Func<double, bool> holds, ExpressionSyntax? syntax, MarsType type, string what, string allowed)
    {
        var written = syntax is null ? null : new CodeBinder(this).BindAs(syntax, type);
        return written is not null && Constant(written, what) is double si && Require(holds(si), written, what, allowed)
            ? (double)ForHost(si, type)
            : null;
    }

    private void BindExperimentTimes(ExperimentSymbol experiment, ExperimentSyntax syntax)
    {
        experiment.Until = RealWhere(time => time >= 0, syntax.Until, Duration, "The end of a run", "0 or more");
        experiment.Warmup = RealWhere(time => time >= 0, syntax.Warmup, Duration, "The warm-up", "0 or more");
        var ends = experiment.Scenarios.Select(scenario => syntax.Until is not null ? experiment.Until
            : EvaluatorFor(scenario, syntax).Number(scenario.Until) is { } end ? (double)ForHost(end, Duration)
            : null);
        if (experiment.Warmup is > 0 and var warmup && ends.Min() is { } shortest && warmup >= shortest)
        {
            var length = Wording.Shown(Model.Time.Unit.ToSi(shortest), Duration);
            Report(TypeDiagnostics.OutOfRange(syntax.Warmup!.Span, "The warm-up",
                $"shorter than the run, which ends at {length}"));
        }
    }

    private void BindReplications(ExperimentSymbol experiment, ExperimentSyntax syntax)
    {
        experiment.Confidence = RealWhere(
            level => level is >= 0.5 and <= 0.9990001, syntax.Confidence, MarsType.Real, "The confidence",
            "from 50 percent to 99.9 percent") ?? experiment.Confidence;
        experiment.Precision = RealWhere(
            share => share is > 0 and < 1, syntax.Precision, MarsType.Real, "The precision",
            "a share of the mean between 0 and 1, such as '5 percent'");

        const string What = "The number of replications";
        var stops = PrecisionOf(syntax) is not null;
        var isSweep = experiment.Design is ExperimentDesign.Factorial or ExperimentDesign.Hypercube;
        if (syntax.Replications is RangeSyntax range)
        {
            experiment.LeastReplications = WholeFrom(2, range.Low, "The least number of replications") ?? 2;
            experiment.MostReplications = WholeFrom(experiment.LeastReplications, range.High, "The most replications") ?? 0;
            if (!stops && !syntax.HasErrors)
            {
                Report(ExperimentDiagnostics.Incomplete(
                    range.Span, "Nothing says where in this range to stop.", "Add a line such as 'precision 5 percent'."));
            }
        }
        else if (syntax.Replications is { } fixedCount)
        {
            experiment.LeastReplications = experiment.MostReplications = WholeFrom(1, fixedCount, What) ?? 0;
            if (stops && isSweep)
            {
                Report(ExperimentDiagnostics.Clash(
                    fixedCount.Span,
                    "A fixed number of replications",
                    "a wanted precision",
                    "Give the least and the most, as in 'replications 10..500'."));
            }
        }
        else
        {
            experiment.LeastReplications = isSweep ? DefaultReplications : 1;
            experiment.MostReplications = stops && isSweep ? MostReplicationsByDefault : experiment.LeastReplications;
        }
    }

    private static ExpressionSyntax? PrecisionOf(ExperimentSyntax syntax) =>
        syntax.Precision ?? syntax.Measures.Select(measure => measure.Within).FirstOrDefault(within => within is not null);

    private void CheckClauses(ExperimentSymbol experiment, ExperimentSyntax syntax)
    {
        const string Split = "Make it an experiment of its own.";
        if (experiment.Design == ExperimentDesign.Factorial)
        {
            return;
        }

        var (span, design) = syntax.Calibrate is { } fit
            ? (Keyword(fit, "calibrate"), "'calibrate'")
            : (syntax.Design!.Kind.Span, $"'design {syntax.Design.Kind.Text}'");
        if (syntax.Factors.Count == 0 && !syntax.HasErrors)
        {
            Report(ExperimentDiagnostics.Incomplete(
                span, $"{design} needs at least one parameter to vary.", "Add a line such as 'vary rate in 0.1..0.9'."));
        }

        if (syntax is { Calibrate: not null, Design: { } other })
        {
            Report(ExperimentDiagnostics.Clash(Keyword(other, "design"), "'design'", design,
                "A calibration chooses its own points."));
        }

        if (experiment.Design != ExperimentDesign.Hypercube && syntax.Compare is [var first, _, ..])
        {
            Report(ExperimentDiagnostics.Clash(first.Span, "'compare'", design, Split));
        }

        if (experiment.Design != ExperimentDesign.Hypercube && PrecisionOf(syntax) is { } precision)
        {
            Report(ExperimentDiagnostics.Clash(
                precision.Span, "A wanted precision", design, "Its points need the same seeds: give 'replications' one number."));
        }
    }
}
