using System.Text.RegularExpressions;
using ModelDsl.Compiler.Semantics;
using static ModelDsl.Compiler.Tests.Semantics.Binding;

namespace ModelDsl.Compiler.Tests.Semantics;

public partial class HostileModelTests
{
    private const int MutantsPerSample = 150;

    [Fact]
    public void Mutated_samples_never_throw_and_those_that_pass_are_well_typed()
    {
        var random = new Random(1);
        var passed = 0;
        foreach (var sample in SampleTexts)
        {
            var words = Words().Matches(sample);
            for (var i = 0; i < MutantsPerSample; i++)
            {
                var (victim, donor) = (words[random.Next(words.Count)], words[random.Next(words.Count)]);
                var replacement = random.Next(8) switch { 0 => "", 1 => "none", 2 => "[]", 3 => "1.5", _ => donor.Value };
                var mutant = sample.Remove(victim.Index, victim.Length).Insert(victim.Index, replacement);
                var problem = Record.Exception(() => passed += PassesWellTyped(mutant) ? 1 : 0);
                Assert.True(problem is null, $"{problem}\n{mutant}");
            }
        }

        Assert.InRange(passed, 20, int.MaxValue);
    }

    [Theory]
    [InlineData("let a{0} = a{1} + 1", "let a{0} = 1")]
    [InlineData("fn a{0}() = a{1}() + 1", "fn a{0}() = 1")]
    [InlineData("unit a{0} = 1 a{1}", "unit a{0}")]
    [InlineData("object A{0} extends A{1}", "object A{0}")]
    [InlineData("statistic a{0} = a{1} + a{1}", "statistic a{0} = 1")]
    [InlineData("fn a{0}(n: int = a{1}() + a{1}()): int = n", "fn a{0}() = 1")]
    public void Endless_chain_is_reported_instead_of_overflowing_the_stack(string link, string end)
    {
        List<string> ids = [];
        var thread = new Thread(() => ids = [.. Compile(Chain(link, end)).Problems().Select(found => found.Kind.Id)], 512 * 1024);
        thread.Start();
        thread.Join();
        Assert.Equal(["MARS2006"], ids.Distinct().Where(id => id != "MARS2017"));
    }

    [Theory]
    [InlineData("var a{0}: int = a{1} + 1", "var a{0} = 1")]
    [InlineData("scenario A{0} extends A{1} {{ }}", "scenario A{0} {{ until 1 }}")]
    public void Chain_without_inference_may_have_any_length(string link, string end) => AssertNoErrors(Compile(Chain(link, end)));

    private static string Chain(string link, string end, int length = 3_000) => "model M\n" + string.Join(
        "\n", Enumerable.Range(0, length + 1).Select(i => string.Format(null, i < length ? link : end, i, i + 1)));

    private static bool PassesWellTyped(string text)
    {
        var compilation = Compile(text);
        if (!compilation.CanEmit)
        {
            return false;
        }

        var code = new ModelCode(compilation.Model);
        Assert.All(code.Routines.SelectMany(routine => routine.Nodes), node => Assert.True(IsWellTyped(node), node.Span.Text));
        return true;
    }

    private static bool IsWellTyped(BoundNode node) => !node.GetType().IsNested && node switch
    {
        BoundExpression expression when expression.IsFaulty() => false,
        BoundLiteral literal => (literal.Value is null) == (literal.Type is OptionalType),
        BoundConversion { Narrows: true } narrowing =>
            narrowing.Type is EntityType && narrowing.Type.ConvertsTo(narrowing.Operand.Type),
        BoundConversion conversion => conversion.Operand.Type.ConvertsTo(conversion.Type),
        BoundUnwrap unwrap => unwrap.Operand.Type is OptionalType,
        BoundFallback fallback => fallback.Left.Type == fallback.Right.Type,
        BoundConditional choice => choice.Then.Type == choice.Else.Type && choice.Condition.Type == MarsType.Bool,
        BoundBinary { Operator: >= BinaryOperator.Equal } test => test.Left.Type == test.Right.Type,
        BoundBinary binary => (binary.Left.Type == MarsType.Int) == (binary.Right.Type == MarsType.Int),
        BoundField field => field.Target.Type is EntityType owner && owner.Symbol.Extends(field.Field.Owner),
        BoundCall call => call.Arguments.Select(value => value.Type).SequenceEqual(call.Function.Parameters.Select(p => p.Type)),
        BoundCreate create => create.Values.All(value => value.Value.Type == value.Field.Type)
            && (create.At is not null) == create.Entity.AllBodies.Any(body => body.Layer.HasSpace),
        BoundLet let => let.Value.Type == let.Local.Type,
        BoundAssignment { Operator: null } assignment => assignment.Value.Type == assignment.Target.Type,
        _ => true,
    };

    [GeneratedRegex("""\w+(\.\d+)?|"[^"\n]*"|[-+*/<>=?]+""")]
    private static partial Regex Words();
}
