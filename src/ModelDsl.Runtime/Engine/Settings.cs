using System.Globalization;

namespace ModelDsl.CompilerServices;

/// <summary>The parameter values that the host has set, and those that the run then has, in their declared units.</summary>
public sealed class Settings
{
    private readonly ModelInfo _model;
    private readonly object?[] _given;
    private readonly object[] _values;

    internal Settings(ModelInfo model) =>
        (_model, _given, _values) = (model, new object?[model.Parameters.Count], new object[model.Parameters.Count]);

    public bool IsGiven(int parameter) => _given[parameter] is not null;

    /// <summary>A long, double, bool, string or DateTime; for an enum, the number of its value as an int.</summary>
    public T Given<T>(int parameter) => _model.Parameters[parameter].Choices is { } choices
        ? (T)(object)choices.ToList().IndexOf((string)_given[parameter]!)
        : (T)_given[parameter]!;

    public void Report(int parameter, object value) => _values[parameter] = _given[parameter] ?? value;

    /// <summary>All three values are in the parameter's unit.</summary>
    public void CheckRange(int parameter, double value, double min, double max, int site)
    {
        // Converting a unit may move a value that is on a bound by a rounding error.
        if (value >= min - Math.Abs(min) * 1e-15 && value <= max + Math.Abs(max) * 1e-15)
        {
            return;
        }

        var info = _model.Parameters[parameter];
        var message = $"{info.Name} is {Show(value)}, outside its range {Show(min)}..{Show(max)}";
        throw IsGiven(parameter)
            ? new SettingsException($"The parameter {message}.")
            : new RuleException(site, $"the parameter {message}");

        string Show(double number) => $"{number.ToString("G15", CultureInfo.InvariantCulture)} {info.Unit}".TrimEnd();
    }

    internal object Get(string name) => _values[IndexOf(name)];

    internal void Set(string name, object value)
    {
        var index = IndexOf(name);
        var info = _model.Parameters[index];
        _given[index] = Convert(info, value) ?? throw new SettingsException(
            FormattableString.Invariant($"The parameter {name} takes {Describe(info)}, not '{value}'."));
    }

    private static object? Convert(ParameterInfo info, object value) => (info.Kind, value) switch
    {
        (_, string or Enum) when info.Choices is { } choices =>
            choices.FirstOrDefault(choice => choice == value.ToString())
            ?? choices.FirstOrDefault(choice => choice.Equals(value.ToString(), StringComparison.OrdinalIgnoreCase)),
        (ValueKind.Whole, int or long) => System.Convert.ToInt64(value, CultureInfo.InvariantCulture),
        (ValueKind.Real, int or long or float or double or decimal) =>
            System.Convert.ToDouble(value, CultureInfo.InvariantCulture) is var number && double.IsFinite(number) ? number : null,
        (ValueKind.Flag, bool) or (ValueKind.Text, string) => value,
        (ValueKind.Date, DateTime date) =>
            DateTime.SpecifyKind(date.Kind == DateTimeKind.Local ? date.ToUniversalTime() : date, DateTimeKind.Utc),
        _ => null,
    };

    private static string Describe(ParameterInfo info) => info.Kind switch
    {
        _ when info.Choices is { } choices => $"one of {string.Join(", ", choices)}",
        ValueKind.Whole => "a whole number",
        ValueKind.Real => info.Unit is null ? "a number" : $"a number, in {info.Unit}",
        ValueKind.Flag => "true or false",
        ValueKind.Date => "a date",
        _ => "text",
    };

    private int IndexOf(string name)
    {
        var names = _model.Parameters.Select(parameter => parameter.Name).ToList();
        return names.IndexOf(name) is >= 0 and var index ? index : throw new SettingsException(
            $"{_model.Name} has no parameter '{name}'. "
                + (names.Count == 0 ? "It has none." : $"It has {string.Join(", ", names)}."));
    }
}
