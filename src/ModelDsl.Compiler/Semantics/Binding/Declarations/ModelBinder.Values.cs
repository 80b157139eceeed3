using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// Enums, parameters, constants and tallies, and the demands on values that are known before a run.
internal sealed partial class ModelBinder
{
    private readonly Dictionary<string, List<EnumValueSymbol>> _enumValues = [];

    public IReadOnlyList<EnumValueSymbol> EnumValuesCalled(string name) =>
        _enumValues.TryGetValue(name, out var values) ? values : [];

    /// <summary>The value; null, after a report, if it is not constant.</summary>
    public object? Constant(BoundExpression expression, string what)
    {
        var value = Constants.Evaluate(expression);
        if (value is null && !HasFault(expression))
        {
            Report(TypeDiagnostics.NotConstant(expression.Span, what));
        }

        return value;
    }

    public bool Require(bool holds, BoundExpression value, string what, string allowed)
    {
        if (!holds)
        {
            Report(TypeDiagnostics.OutOfRange(value.Span, what, allowed));
        }

        return holds;
    }

    /// <summary>Rejects a constant that is not positive. Other values are checked when a run starts.</summary>
    public BoundExpression Positive(BoundExpression value, string what)
    {
        Require(Constants.Number(value) is not <= 0, value, what, "more than 0");
        return value;
    }

    private bool HasFault(BoundExpression expression) => expression.Descendants().Any(node =>
        node is BoundError || (IsFaulty && node is BoundParameter { Parameter.IsSettable: false }));

    private void DeclareEnum(EnumSyntax syntax)
    {
        var symbol = new EnumSymbol(syntax.Name.Text, syntax.Name.Span);
        if (!IsFreeTypeName(syntax.Name) || !Add(_globals, symbol, syntax.Doc))
        {
            return;
        }

        Model.Enums.Add(symbol);
        var names = new Dictionary<string, EnumValueSymbol>();
        foreach (var written in syntax.Values)
        {
            var value = new EnumValueSymbol(written.Name.Text, written.Name.Span, symbol, symbol.Values.Count);
            if (Add(names, value, written.Doc))
            {
                symbol.Values.Add(value);
                _enumValues[value.Name] = [.. EnumValuesCalled(value.Name), value];
            }
        }

        if (symbol.Values.Count == 0 && !_hasSyntaxErrors)
        {
            Report(NameDiagnostics.Empty(symbol.Span, symbol.Name, "value"));
        }
    }

    private void DeclareParameter(ParamSyntax syntax, bool isSettable)
    {
        var symbol = new ParameterSymbol(syntax.Name.Text, syntax.Name.Span, isSettable);
        if (!Add(_globals, symbol, syntax.Doc))
        {
            return;
        }

        Model.Parameters.Add(symbol);
        Resolver.Defer(symbol, () => CompleteParameter(symbol, syntax));
        if (syntax.Range is { } range)
        {
            _codeSteps.Add(() => BindRange(symbol, range));
        }
    }

    private void CompleteParameter(ParameterSymbol symbol, ParamSyntax syntax)
    {
        var declared = syntax.Type is null ? null : BindType(syntax.Type);
        symbol.Default = new CodeBinder(this).BindAs(syntax.Value, declared);
        symbol.Type = declared ?? symbol.Default.Type;
        if (symbol.IsSettable && symbol.Type != MarsType.Error && !symbol.Type.IsScalar())
        {
            symbol.Type = Fail(TypeDiagnostics.BadType(
                symbol.Span,
                "A parameter",
                symbol.Type.Described(),
                "A parameter is a number, truth value, text, date or enum value. Declare other constants with 'let'."));
        }

        // Evaluating each as it is completed keeps the evaluation of a long chain shallow.
        Constants.Parameter(symbol);
    }

    private void BindRange(ParameterSymbol symbol, RangeSyntax range)
    {
        if (symbol.Type.IsNumber() || symbol.Type == MarsType.Date || symbol.Type == MarsType.Error)
        {
            var code = new CodeBinder(this);
            (symbol.Min, symbol.Max) = (code.BindAs(range.Low, symbol.Type), code.BindAs(range.High, symbol.Type));
        }
        else
        {
            Report(TypeDiagnostics.BadType(range.Span, "A parameter with a range", symbol.Type.Described(), "Remove the range."));
        }
    }

    private void CheckRanges()
    {
        if (Model.Parameters.Exists(parameter => parameter.Min is not null))
        {
            CheckRanges([]);
            Model.Scenarios.ForEach(scenario => CheckRanges(scenario.Settings));
        }
    }

    private void CheckRanges(Dictionary<ParameterSymbol, BoundExpression> settings)
    {
        BoundExpression ValueOf(ParameterSymbol parameter) =>
            settings.TryGetValue(parameter, out var set) ? set : parameter.Default;
        var evaluator = new ConstantEvaluator(ValueOf);
        foreach (var parameter in Model.Parameters)
        {
            if (evaluator.Parameter(parameter) is IComparable value
                && evaluator.Evaluate(parameter.Min) is IComparable min
                && evaluator.Evaluate(parameter.Max) is IComparable max)
            {
                var allowed = $"from {Wording.Shown(min, parameter.Type)} to {Wording.Shown(max, parameter.Type)}";
                _ = Require(!Exceeds(min, max), parameter.Max!, "The end of a range", "at least its start")
                    && Require(!Exceeds(min, value) && !Exceeds(value, max), ValueOf(parameter), $"'{parameter.Name}'", allowed);
            }
        }
    }

    // A bound that is written in another unit may differ by a rounding error.
    private static bool Exceeds(IComparable value, IComparable limit) =>
        value is double a && limit is double b ? a - b > 1e-14 * Math.Abs(b) : value.CompareTo(limit) > 0;

    private void DeclareTally(TallySyntax syntax)
    {
        var symbol = new TallySymbol(syntax.Name.Text, syntax.Name.Span);
        if (!Add(_globals, symbol, syntax.Doc))
        {
            return;
        }

        Model.Tallies.Add(symbol);
        Resolver.Defer(symbol, () => symbol.Type = BindNumberType(syntax.Type, symbol, "A value in a tally"));
    }

    /// <summary>The real type of a tally, raster or network. If it is faulty, the owner's uses stay silent.</summary>
    private RealType BindNumberType(TypeSyntax? syntax, Symbol owner, string what)
    {
        var type = syntax is null ? MarsType.Real : BindType(syntax);
        if (!type.IsNumber())
        {
            _unusable.Add(owner);
            if (type != MarsType.Error)
            {
                Report(TypeDiagnostics.BadType(syntax!.Span, what, type.Described(), "Use 'real' or a unit."));
            }
        }

        return type.AsReal();
    }
}
