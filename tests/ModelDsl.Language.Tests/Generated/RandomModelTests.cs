using System.Globalization;
using System.Text.RegularExpressions;
using ModelDsl.Cli.Loading;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Generated;

/// <summary>Set MARS_TEST_SEEDS to FIRST-LAST to try other models and mutants than the usual few.</summary>
public sealed partial class RandomModelTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private const string Everything = "tests/ModelDsl.Compiler.Tests/Semantics/everything.mars";

    public static TheoryData<int> Seeds()
    {
        var ends = (Environment.GetEnvironmentVariable("MARS_TEST_SEEDS") ?? "1-25").Split('-')
            .Select(end => int.Parse(end, CultureInfo.InvariantCulture)).ToList();
        return [.. Enumerable.Range(ends[0], ends[^1] - ends[0] + 1)];
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_random_model_has_one_outcome_optimised_or_plain_on_any_number_of_threads(int seed)
    {
        var text = new RandomModel(seed).Write();
        var model = new TestModel(text);
        var fault = Record.Exception(() =>
        {
            var plain = OutcomeOf(model, new Setup { Optimises = false });
            output.WriteLine($"Outcome: {plain}");
            Assert.Equal(plain, OutcomeOf(model, new Setup()));
            Assert.Equal(plain, OutcomeOf(model, new Setup { Threads = 3 }));
        });
        Assert.True(fault is null, $"{fault}\n{text}");
    }

    [Fact]
    public void A_model_with_every_part_of_the_language_gives_valid_CSharp() =>
        Assert.Empty(CSharpCheck.ErrorsIn(CheckedModel.Single([ModelSource.Read(Checkout.PathTo(Everything))])));

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_mutant_that_passes_the_checks_gives_valid_CSharp(int seed)
    {
        string[] originals =
        [
            Checkout.PathTo(Everything),
            .. Directory.GetFiles(Checkout.PathTo("tests/ModelDsl.Language.Tests/Core/Models")).Order(StringComparer.Ordinal),
            Core.Samples.PathOf("platoons"),
            Core.Samples.PathOf("kruger"),
        ];
        var (random, text) = (new Random(seed), File.ReadAllText(originals[seed % originals.Length]));
        var changes = 0;
        for (var attempt = 0; attempt < 600 && changes < 8; attempt++)
        {
            var mutant = Mutated(text, random);
            (text, changes) = mutant != text && Check(mutant).Compilation.CanEmit ? (mutant, changes + 1) : (text, changes);
        }

        Assert.NotEqual(0, changes);
        var errors = CSharpCheck.ErrorsIn(Check(text));
        Assert.True(errors.Count == 0, $"{string.Join('\n', errors)}\n{text}");
    }

    private static CheckedModel Check(string text) => CheckedModel.Single([new ModelSource("mutant.mars", text)]);

    private static string Mutated(string text, Random random)
    {
        var words = Words().Matches(text).Where(word => !word.Value.StartsWith("//", StringComparison.Ordinal)).ToList();
        var index = random.Next(words.Count);
        var donor = words[Math.Clamp(index + random.Next(-60, 60), 0, words.Count - 1)];
        var replacement = random.Next(10) switch { 0 => "", 1 => "none", 2 => "[]", 3 => "1.5", 4 => "self", _ => donor.Value };
        return text.Remove(words[index].Index, words[index].Length).Insert(words[index].Index, replacement);
    }

    private static string OutcomeOf(TestModel model, Setup setup)
    {
        try
        {
            var run = model.Run(setup);
            return string.Create(CultureInfo.InvariantCulture, $"{run.ComputeStateHash()} {run.Value("observed")}");
        }
        catch (RunException fault)
        {
            return fault.Message;
        }
    }

    [GeneratedRegex("""//.*|\w+(\.\d+)?|"[^"\n]*"|[-+*/<>=?]+""")]
    private static partial Regex Words();
}
