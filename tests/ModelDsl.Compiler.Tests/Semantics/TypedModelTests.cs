using ModelDsl.Compiler.Semantics;
using ModelDsl.Compiler.Text;
using static ModelDsl.Compiler.Tests.Semantics.Binding;

namespace ModelDsl.Compiler.Tests.Semantics;

public class TypedModelTests
{
    private static readonly ModelSymbol Everything = Compile(File.ReadAllText(PathTo("everything.mars"))).Model;

    [Fact]
    public void Samples_and_the_whole_language_bind_cleanly() => Assert.All(SampleTexts.Select(Compile), compilation =>
    {
        AssertNoErrors(compilation);
        Assert.Empty(compilation.Problems());
    });

    [Fact]
    public void Files_form_models_by_their_model_line_in_any_order()
    {
        var compilations = Compilation.Create(
        [
            new SourceFile("c.mars", "model M\nlet c = 2 m"),
            new SourceFile("b.mars", "model Other\nlet c = true"),
            new SourceFile("a.mars", "model M\nstatistic s = c * c"),
            new SourceFile("d.mars", "let d = c"),
        ]);

        Assert.Equal(
            ["a.mars c.mars", "b.mars", "d.mars"], compilations.Select(one => string.Join(" ", one.Files.Select(f => f.Path))));
        Assert.Equal("m^2", compilations[0].Model.Statistics[0].Type.Written());
        Assert.StartsWith("MARS1", Assert.Single(compilations[2].Diagnostics).Kind.Id, StringComparison.Ordinal);
    }

    [Fact]
    public void Values_and_layers_come_after_what_they_use()
    {
        Assert.Equal(["limit", "price", "sex", "opening", "names"], Everything.Parameters.Select(parameter => parameter.Name));
        Assert.Equal(["later", "total"], Everything.Entity.Fields.Take(2).Select(field => field.Name));
        Assert.Equal(["Grass", "Park"], Everything.Layers.Take(2).Select(layer => layer.Name));
    }

    [Fact]
    public void Scenario_inherits_and_merges_its_mappings()
    {
        var (original, derived) = (Everything.Scenarios[0], Everything.Scenarios[1]);
        Assert.Same(original.Init, derived.Init);
        Assert.Equal(new DateTime(2010, 1, 1), derived.Start);
        Assert.Equal([31, -25, 32, -24], derived.AreaBox!);

        var data = Assert.Single(derived.LoadData).Data;
        Assert.Equal(("east", 0), (data.XColumn, data.Options.Count));
        Assert.Equal(["sex  True", "mass kg False"], data.Columns.Select(c => $"{c.Field} {c.Column} {c.Fallback is not null}"));

        var layers = derived.LayerData.ToDictionary(entry => entry.Key.Name, entry => entry.Value);
        Assert.Equal(["label ", "d cm"], layers["Water"].Columns.Select(column => $"{column.Column} {column.Unit?.Name}"));
        Assert.Equal(true, layers["Weather"].Options["interpolate"]);
    }

    [Fact]
    public void Subtypes_inherit_clauses_and_replace_functions()
    {
        var types = Everything.Entities.Where(entity => !entity.IsSingleton).ToDictionary(entity => entity.Name);
        Assert.Equal(2, types["Reminder"].Priority);
        Assert.Same(types["Timeout"].Recurrence, types["Reminder"].Recurrence);
        Assert.Equal(types["Calf"].Functions, types["Animal"].Functions[0].Replacements);
        Assert.Equal("mass", Assert.Single(types["Calf"].Defaults).Key.Name);
    }

    [Fact]
    public void Result_type_covers_every_return() =>
        Assert.Equal("real?", Everything.Functions.Single(function => function.Name == "half").Result.Written());

    [Theory]
    [InlineData("v.x += 1", "Add", "BoundLiteral BoundLiteral")]
    [InlineData("v.y = 1", null, "BoundIntrinsic BoundLiteral")]
    [InlineData("v.x *= 2", null, "BoundBinary BoundIntrinsic")]
    public void Writing_a_component_assigns_the_whole_vector(string statement, string? operation, string components)
    {
        var assignment = (BoundAssignment)Bind($"var v: vector; init {{ {statement} }}").Rules[0].Block.Statements[0];
        Assert.IsType<BoundField>(assignment.Target);
        Assert.Equal(operation, assignment.Operator?.ToString());
        Assert.Equal(components, string.Join(" ", assignment.Value.Children().Select(part => part.GetType().Name)));
    }

    [Fact]
    public void Required_reference_is_opened_through_its_optional()
    {
        var block = Bind("object O; fn f(a: O, b: O) = a ?? b").Functions[0].Block!;
        var fallback = Assert.Single(block.Descendants().OfType<BoundFallback>());
        Assert.True(fallback.Left is BoundUnwrap { Operand: BoundConversion { Type: OptionalType, Operand: BoundLocal } });
    }

    [Fact]
    public void Rate_of_an_exponential_becomes_its_mean()
    {
        var draw = (BoundIntrinsic)Bind("var v = exponential(4 per h)").Entity.Fields[0].Default!;
        Assert.Equal("h", draw.Type.Written());
        Assert.Equal(900, ConstantEvaluator.ForEveryRun().Number(draw.Arguments[0])!.Value, 9);
    }

    [Fact]
    public void Resolved_names_lead_to_their_declarations()
    {
        var compilation = Compile("model M\nunit EUR\nenum E { a }\nfn f(x: EUR, e: E) = x\nlet c = f(1 EUR, e: a)");
        var uses = compilation.References.Where(use => use.Span != use.Symbol.Span);
        Assert.Equal(
            ["EUR 2", "E 3", "x 4", "f 4", "EUR 2", "e 4", "a 3"], uses.Select(use => $"{use.Span.Text} {use.Symbol.Span.Line}"));
    }
}
