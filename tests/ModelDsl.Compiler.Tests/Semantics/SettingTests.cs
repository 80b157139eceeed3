using static ModelDsl.Compiler.Tests.Semantics.Binding;

namespace ModelDsl.Compiler.Tests.Semantics;

public class SettingTests
{
    private static readonly Compilation Model = Compile("""
        model M
        time discrete in h
        enum Sex { female, male }
        let dozen = 12
        param herds = 1; param share = 0.5; param pace = 2 km/h; param wet = false; param loss = 5 percent
        param label = "a"; param sex = male; param opening: date = "2010-01-01"
        """);

    [Theory]
    [InlineData("herds", "2 * dozen", 24L)]
    [InlineData("share", "1", 1.0)]
    [InlineData("share", "25 percent", 0.25)]
    [InlineData("pace", "0.7 km/h", 0.7)]
    [InlineData("pace", "10 m/s", 36.0)]
    [InlineData("wet", "true", true)]
    [InlineData("label", "a \\ b", "a \\ b")]
    [InlineData("label", "\"a\\tb\"", "a\tb")]
    [InlineData("sex", "female", "female")]
    [InlineData("sex", "Sex.male", "male")]
    public void Setting_is_read_in_the_parameters_type_and_unit(string name, string text, object expected)
    {
        Assert.True(Model.TryEvaluateSetting(name, text, out var value, out var error), error);
        Assert.Equal(expected, value);
    }

    [Theory]
    [InlineData("2011-02-03")]
    [InlineData("\"2011-02-03\"")]
    public void Date_needs_no_quotes(string text)
    {
        Assert.True(Model.TryEvaluateSetting("opening", text, out var value, out _));
        Assert.Equal(new DateTime(2011, 2, 3), value);
    }

    [Theory]
    [InlineData("hreds", "1", "Did you mean 'herds'?")]
    [InlineData("dozen", "1", "constant")]
    [InlineData("herds", "1.5", "whole number")]
    [InlineData("herds", "1 div 0", "cannot be worked out")]
    [InlineData("herds", "uniformInt(1, 2)", "cannot be worked out")]
    [InlineData("herds", "1; let y = 2", "cannot be read")]
    [InlineData("herds", "", "cannot be read")]
    [InlineData("pace", "3", "'3 km/h'")]
    [InlineData("loss", "5", "Write '5 percent'")]
    [InlineData("pace", "3 kg", "a speed")]
    [InlineData("sex", "femal", "'female'")]
    [InlineData("opening", "03/04/2010", "2010-03-15")]
    public void Faulty_setting_is_explained(string name, string text, string words)
    {
        Assert.False(Model.TryEvaluateSetting(name, text, out _, out var error));
        Assert.Contains(words, error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("30 day", 720.0)]
    [InlineData("48", 48.0)]
    [InlineData("1 day + 30 min", 24.5)]
    [InlineData("3 km", null)]
    [InlineData("30 days", null)]
    [InlineData("-1", null)]
    public void Time_is_read_in_the_models_unit(string text, double? expected) =>
        Assert.Equal(expected, Model.TryEvaluateTime(text, out var value, out _) ? value : null);
}
