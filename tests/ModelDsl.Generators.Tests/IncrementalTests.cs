using Microsoft.CodeAnalysis;
using static Microsoft.CodeAnalysis.IncrementalStepRunReason;

namespace ModelDsl.Generators.Tests;

public class IncrementalTests
{
    private readonly ModelText _ants = new("ants.mars", "model Ants\nagent Ant");
    private readonly ModelText _bees = new("bees.mars", "model Bees\nagent Bee");
    private readonly GeneratorDriver _driver;

    public IncrementalTests() =>
        _driver = new Consumer([_ants, _bees, new("more.mars", "model Bees\nagent Drone"), new("notes.txt", "no model")]).Driver;

    [Fact]
    public void Editing_CSharp_generates_nothing_again()
    {
        var run = _driver.RunGenerators(Consumer.Compile("class Edited;"));

        Assert.Equal([Cached, Cached, Cached], Reasons(run, ModelGenerator.ParseStep));
        Assert.Equal([Cached, Cached], Reasons(run, ModelGenerator.GenerateStep));
    }

    [Fact]
    public void Editing_one_file_parses_it_alone_and_generates_its_model_alone()
    {
        var run = Replace(_bees, "model Bees\nagent Queen");

        Assert.Equal([Cached, Modified, Cached], Reasons(run, ModelGenerator.ParseStep));
        Assert.Equal([Cached, Modified], Reasons(run, ModelGenerator.GenerateStep));
        Assert.Contains(run.GetRunResult().GeneratedTrees, tree => tree.ToString().Contains("class Queen"));
    }

    [Fact]
    public void Saving_a_file_unchanged_generates_nothing_again() =>
        Assert.Equal([Cached, Cached], Reasons(Replace(_ants, "model Ants\nagent Ant"), ModelGenerator.GenerateStep));

    [Fact]
    public void Breaking_one_model_leaves_the_other_as_it_is()
    {
        var run = Replace(_ants, "model Ants\nagent Ant {");

        Assert.Equal([Modified, Cached], Reasons(run, ModelGenerator.GenerateStep));
        Assert.All(run.GetRunResult().GeneratedTrees, tree => Assert.Contains("Bees.", tree.FilePath));
    }

    private static IEnumerable<IncrementalStepRunReason> Reasons(GeneratorDriver driver, string step) =>
        driver.GetRunResult().Results[0].TrackedSteps[step].SelectMany(run => run.Outputs).Select(output => output.Reason);

    private GeneratorDriver Replace(ModelText file, string text) =>
        _driver.ReplaceAdditionalText(file, new ModelText(file.Path, text)).RunGenerators(Consumer.Compile(""));
}
