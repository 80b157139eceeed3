using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Core;

/// <summary>
/// Each scenario of the files in Models is a test, and is named for the behaviour that it shows. Inside it,
/// <c>// expect NAME = VALUE</c> gives a final statistic. <c>// stops: TEXT</c> gives part of a run error, which must name
/// the line that ends with <c>// (SCENARIO)</c>.
/// </summary>
public sealed partial class ScenarioTests
{
    private static readonly string Folder = Checkout.PathTo("tests/ModelDsl.Language.Tests/Core/Models");
    private static readonly ConcurrentDictionary<string, TestModel> Models = new();

    public static TheoryData<string, string> Scenarios()
    {
        var all = new TheoryData<string, string>();
        foreach (var file in Directory.GetFiles(Folder, "*.mars").Select(Path.GetFileNameWithoutExtension))
        {
            Scenario().Matches(TextOf(file!)).ToList().ForEach(scenario => all.Add(file!, scenario.Groups[1].Value));
        }

        return all;
    }

    [Theory]
    [MemberData(nameof(Scenarios))]
    public void Holds_on_any_number_of_threads_optimised_or_plain(string file, string scenario)
    {
        var (model, setup) = (Models.GetOrAdd(file, _ => new TestModel(TextOf(file))), new Setup { Scenario = scenario });
        var text = Scenario().Matches(TextOf(file)).Single(found => found.Groups[1].Value == scenario).Value;
        if (Stop().Match(text) is { Success: true } stop)
        {
            Setup[] ways = [setup, setup with { Threads = 3 }, setup with { Optimises = false }];
            var message = Assert.Single(ways.Select(way => model.FailsAt($"// ({scenario})", way)).Distinct());
            Assert.Contains(stop.Groups[1].Value, message, StringComparison.Ordinal);
            return;
        }

        var run = model.RunEveryWay(setup);
        var expected = Expectation().Matches(text);
        Assert.NotEmpty(expected);
        Assert.All(expected, line => Assert.Equal(line.Groups[2].Value.Trim(), Shown(run.Value(line.Groups[1].Value))));
    }

    private static string TextOf(string file) => File.ReadAllText(Path.Combine(Folder, file + ".mars")).ReplaceLineEndings("\n");

    private static string Shown(object? value) => value switch
    {
        null => "none",
        double real => real.ToString("G12", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
    };

    [GeneratedRegex(@"^scenario (\w+).*?^}", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Scenario();

    [GeneratedRegex(@"// expect (\w+) =(.*)")]
    private static partial Regex Expectation();

    [GeneratedRegex("// stops: (.*)")]
    private static partial Regex Stop();
}
