using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

/// <summary>Reads values that are given from outside a model, written as in the language.</summary>
internal sealed class SettingReader(ModelBinder binder)
{
    private readonly object _gate = new();

    public (object? Value, string Error) ReadParameter(string name, string text)
    {
        var settable = binder.Model.Parameters.FindAll(parameter => parameter.IsSettable);
        var wanted = Parse(name) is NameExpressionSyntax written ? written.Name.Text : name;
        if (settable.Find(parameter => parameter.Name == wanted) is not { } found)
        {
            var names = settable.ConvertAll(parameter => parameter.Name);
            var hint = binder.FindGlobal(name) is ParameterSymbol ? "It is a constant; declare it with 'param' to set it."
                : Spelling.DidYouMean(name, names)
                ?? (names.Count == 0 ? "It has none." : $"It has {string.Join(", ", names.Take(20))}.");
            return (null, $"The model has no parameter called '{name}'. {hint}");
        }

        if (text.TrimStart().StartsWith("\"", StringComparison.Ordinal)
            || (found.Type != MarsType.Text && found.Type != MarsType.Date))
        {
            return Read(text, found.Type, acceptsPlain: false);
        }

        return found.Type == MarsType.Text ? (text, "")
            : DateLiteral.Parse(text.Trim()) is { } date ? (date, "")
            : (null, $"'{text}' is not a day of the calendar. Write it like 2010-03-15.");
    }

    public (object? Value, string Error) ReadTime(string text)
    {
        var result = Read(text, binder.Duration, acceptsPlain: true);
        return result.Value is < 0.0 ? (null, "A time must be 0 or more.") : result;
    }

    private static ExpressionSyntax? Parse(string text)
    {
        var tree = SyntaxTree.Parse(new SourceFile("setting", $"model Setting\nlet value = {text}\n"));
        return tree is { Diagnostics.Count: 0, Declarations: [ConstantSyntax only] } ? only.Value : null;
    }

    private (object? Value, string Error) Read(string text, MarsType type, bool acceptsPlain)
    {
        if (Parse(text) is not { } syntax)
        {
            return (null, $"'{text}' cannot be read as {type.Described()}.");
        }

        lock (_gate)
        {
            binder.Log = new BindingLog();
            var code = new CodeBinder(binder);
            var written = code.Bind(syntax, type);
            var isPlain = acceptsPlain && written.Type.ConvertsTo(MarsType.Real);
            var value = binder.Constants.Evaluate(code.Convert(written, isPlain ? MarsType.Real : type));

            // Nobody would see a warning here, and a run with 500 percent in place of 5 is worse than none.
            if (binder.Log.Diagnostics.Find(found => found.IsError || found.Kind == TypeDiagnostics.BareNumber) is { } problem)
            {
                return (null, $"{problem.Message} {problem.Hint}".TrimEnd());
            }

            return value switch
            {
                null => (null, $"'{text}' cannot be worked out before the run. Use numbers, units and the model's constants."),
                EnumValueSymbol named => (named.Name, ""),
                double si when !isPlain => (InUnit(si, type.AsReal().Unit, syntax, written), ""),
                _ => (value, ""),
            };
        }
    }

    // A number that is already in the unit is not sent through SI and back, which could change its last digit.
    private static double InUnit(double si, Unit unit, ExpressionSyntax syntax, BoundExpression written) =>
        syntax is QuantityLiteralSyntax literal && written.Type.AsReal().Unit == unit
            ? literal.Value
            : si * unit.Denominator / unit.Numerator;
}
