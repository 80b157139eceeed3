using ModelDsl.CompilerServices;
using ModelDsl.Data.Output;

namespace ModelDsl.Data.Tests.Output;

public sealed class OutputFolderTests : OutputFixture
{
    private static readonly string[] Always = ["births-deaths.csv", "manifest.json", "report.html", "statistics.csv"];

    [Fact]
    public void An_earlier_run_is_not_replaced_unasked()
    {
        new ScriptedModel(Squares).Run(Out);
        var message = Assert.Throws<DataException>(() => new ScriptedModel { Seed = 2 }.Run(Out)).Message;
        Assert.StartsWith(Out, message);
        Assert.Contains("--overwrite", message);
        Assert.Throws<DataException>(() => Replications.Open(Out, overwrite: false, firstSeed: 1, count: 2));
        Assert.Equal(1, Stored.Seed);
    }

    [Fact]
    public void A_run_that_is_going_on_keeps_others_out()
    {
        using var first = RunOutput.Create(new ScriptedModel().Create(), Out);
        Assert.Throws<DataException>(() => new ScriptedModel().Run(Out));
    }

    [Fact]
    public void Overwriting_removes_the_earlier_run_and_nothing_else()
    {
        var plane = new PlaneSpace("Field");
        plane.Open(1, 1, wraps: false, 0);
        var model = new ScriptedModel(Squares, ScriptedRecord.Heat("wood", plane, 1, _ => []));
        model.Run(Out);
        Folder.Write("out/notes.csv", "mine");
        Folder.Write("out/wood/mine.tif", "mine");
        model.Run(Out, Overwrite);
        new ScriptedModel().Run(Out, Overwrite);
        Assert.Equal(["notes.csv", "wood/mine.tif"], Listing().Except(Always));
    }

    [Theory]
    [InlineData("squares.csv")]
    [InlineData("manifest.json")]
    [InlineData("report.html")]
    public void A_file_of_the_user_is_never_replaced(string name)
    {
        var path = Folder.Write("out/" + name, """{ "files": [] }""");
        Assert.StartsWith(path, Assert.Throws<DataException>(() => new ScriptedModel(Squares).Run(Out, Overwrite)).Message);
        Assert.Equal([name], Listing());
        Assert.Equal("""{ "files": [] }""", Read(name));
    }

    [Fact]
    public void A_result_that_the_new_run_reads_is_not_removed()
    {
        new ScriptedModel(Squares).Run(Out);
        var before = Listing().Select(Read).ToList();
        var reader =
            new ScriptedModel(Squares) { OpenData = data => data.OpenRows("Row", new(Path.Combine(Out, "squares.csv")), []) };
        Assert.Contains("The model reads this file", Assert.Throws<DataException>(() => reader.Run(Out, Overwrite)).Message);
        Assert.Equal(before, Listing().Select(Read));
    }

    [Fact]
    public void A_run_that_cannot_start_costs_no_earlier_run_and_blocks_no_later_one()
    {
        var broken =
            new ScriptedModel(Squares) { OpenData = data => data.OpenRows("Row", new(Folder.PathTo("missing.csv")), []) };
        Assert.Throws<DataException>(() => broken.Run(Out));
        Assert.Equal("failed", Stored.Status);
        new ScriptedModel(Squares).Run(Out);
        Assert.Throws<DataException>(() => broken.Run(Out, Overwrite));
        Assert.Equal(("complete", 5), (Stored.Status, Listing().Length));
    }

    [LinuxFact]
    public void A_listed_path_is_not_followed_out_of_the_folder()
    {
        string[] outside = [Folder.Write("keep.csv", "mine"), Folder.Write("away/000000.tif", "mine")];
        OutputFolder.Open(Folder.PathTo("other"), false, []).Save(Manifest.Begin([]));
        string[] listed = ["../keep.csv", outside[0], "link/*.tif", "link/000000.tif", "pointer.csv", "", ".", "a\0"];
        OutputFolder.Open(Out, false, []).Save(
            Manifest.Begin([.. listed.Select(path => new OutputFile(path, "values")), .. Replications.Files]));
        Directory.CreateSymbolicLink(Path.Combine(Out, "link"), Folder.PathTo("away"));
        Directory.CreateSymbolicLink(Path.Combine(Out, "seed-1"), Folder.PathTo("other"));
        File.CreateSymbolicLink(Path.Combine(Out, "pointer.csv"), outside[0]);
        new ScriptedModel().Run(Out, Overwrite);
        Assert.All(outside, path => Assert.Equal("mine", File.ReadAllText(path)));
        Assert.NotNull(OutputFolder.ReadManifest(Folder.PathTo("other")));
    }

    [Theory]
    [InlineData("file")]
    [InlineData("file/below")]
    public void A_folder_that_cannot_be_made_is_a_clear_error(string name)
    {
        Folder.Write("file", "");
        Assert.StartsWith(
            Folder.PathTo(name), Assert.Throws<DataException>(() => new ScriptedModel().Run(Folder.PathTo(name))).Message);
    }

    [Fact]
    public void Replications_have_a_row_each_at_once_and_are_replaced_together()
    {
        using (var parent = Replications.Open(Out, overwrite: false, firstSeed: -1, count: 2))
        {
            parent.Begin([], keepsSeeds: false);
            foreach (var seed in new[] { -1, 0 })
            {
                var simulation = new ScriptedModel(Squares) { Seed = seed }.Create();
                using var output = RunOutput.Create(simulation, parent.FolderOf(seed));
                simulation.Run();
                output.Complete();
                parent.Add(simulation, simulation.ReadStatistics());
            }

            Assert.Equal("seed,time,wood\n-1,3,2.5\n0,3,2.5\n", Read("statistics.csv"));
            parent.Complete();
        }

        Assert.Equal("complete", Stored.Status);
        Folder.Write("out/seed-0/notes.txt", "mine");
        new ScriptedModel().Run(Out, Overwrite);
        Assert.Equal(["seed-0/notes.txt"], Listing().Except(Always));
        Assert.False(Directory.Exists(Path.Combine(Out, "seed--1")));
    }
}
