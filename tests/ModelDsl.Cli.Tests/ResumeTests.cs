namespace ModelDsl.Cli.Tests;

public sealed class ResumeTests : Pasture
{
    [Theory]
    [InlineData("--format csv", 0)]
    [InlineData("--format csv --seed 5 --set pace=7m", 11)]
    [InlineData("--format parquet", 12)]
    [InlineData("--format parquet --set extra=16381", 6)] // The checkpoint is at the end of a row group.
    [InlineData("--format parquet --set extra=20000", 7)]
    public void An_extended_or_branched_run_has_the_files_of_an_unbroken_one(string settings, int pause)
    {
        var unbroken = Begin($"{settings} --until 14 --out ~/whole");
        Begin($"{settings} --until {pause} --checkpoint-every 5 --out ~/run");
        var before = Contents("run", withCheckpoints: true);

        Assert.Equal(Hashes(unbroken), Hashes(Resume("~/run --until 14 --threads 1")));
        Assert.Equal(Hashes(unbroken), Hashes(Resume("~/run --until 14 --out ~/branch")));
        Assert.Equal(before, Contents("run", withCheckpoints: true));
        Assert.Equal(Hashes(unbroken), Hashes(Resume("~/run/ --until 14 --out ~/branch/../run")));
        AssertSameResults("whole", "branch");
        AssertSameResults("whole", "run");
        Assert.Equal([$"time-{Math.Max(10, pause)}.checkpoint", "time-14.checkpoint"], Checkpoints("run"));
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("parquet")]
    public void A_damaged_checkpoint_gives_way_to_the_older_one_and_what_came_after_that_is_taken_back(string format)
    {
        Begin($"--format {format} --until 16 --out ~/whole");
        Begin($"--format {format} --checkpoint-every 15 --out ~/run");
        Assert.Equal(["time-15.checkpoint", "time-24.checkpoint"], Checkpoints("run"));
        File.WriteAllText(Files.PathTo("run/checkpoints/time-24.checkpoint"), "MARS");

        var error = Resume("~/run --until 16 --out ~/run").Error;
        Assert.Matches(
            "warning: .*time-24.checkpoint: The checkpoint is truncated.* The older .*time-15.checkpoint is used", error);
        AssertSameResults("whole", "run");

        Checkpoints("run").ForEach(name => File.AppendAllText(Files.PathTo($"run/checkpoints/{name}"), "x"));
        Assert.Contains(
            "time-16.checkpoint: The checkpoint is truncated or damaged", Try("--resume ~/run --out ~/run").Expect(1).Error);
        AssertSameResults("whole", "run");
    }

    [Fact]
    public void Other_settings_need_another_folder_or_overwrite()
    {
        Begin("--until 10 --checkpoint-every 4 --out ~/run");
        var (before, past) = (Contents("run", withCheckpoints: true), Lines("run/Deer.csv"));
        Assert.Contains("its seed, parameter pace", Try("--resume ~/run --seed 2 --set pace=0m --out ~/run").Expect(1).Error);
        Assert.Contains("its scenario", Try("--resume ~/run --scenario Week --out ~/run").Expect(1).Error);
        Assert.Contains("another format", Try("--resume ~/run --format parquet --out ~/run").Expect(1).Error);
        Assert.Contains("after this run's end", Try("--resume ~/run --until 9 --out ~/run").Expect(2).Error);
        Assert.Contains("--resume", Try("--data ~/data --out ~/run").Expect(1).Error);
        Assert.Equal(before, Contents("run", withCheckpoints: true));

        Assert.Contains("That is its end", Resume("~/run --seed 1 --set pace=0.03km --out ~/run").Error);
        Assert.Equal(168, Resume("~/run --scenario Week").Runs[0].GetProperty("endTime").GetDouble());
        Resume("~/run --until 12 --seed 2 --set pace=0m --out ~/run --overwrite");
        var rows = Lines("run/Deer.csv");
        Assert.Equal(past, rows[..^3]);
        Assert.Equal(past[^3..].Select(row => row.Split(',')[2..5]), rows[^3..].Select(row => row.Split(',')[2..5]));
        Assert.Equal(2, Resume("~/run").Runs[0].GetProperty("seed").GetInt64());

        Begin("--out ~/run --overwrite");
        Assert.Contains("holds no checkpoint", Try("--resume ~/run").Expect(1).Error);
    }

    [Fact]
    public void Rows_that_are_gone_stop_a_run_in_place_and_are_left_out_of_a_branch()
    {
        Begin("--until 10 --checkpoint-every 5 --out ~/run");
        Files.Write("run/mass.csv", File.ReadAllText(Files.PathTo("run/mass.csv")).Replace("210", "999"));
        var before = Contents("run", withCheckpoints: true);
        Assert.Contains("mass.csv is missing or has been changed", Try("--resume ~/run --until 12 --out ~/run").Expect(1).Error);
        Assert.Equal(before, Contents("run", withCheckpoints: true));

        Assert.Contains("record mass up to the checkpoint are left out", Resume("~/run --until 12 --out ~/branch").Error);
        Assert.Equal(["time", "11", "12"], Lines("branch/mass.csv").Select(row => row.Split(',')[0]));
        Assert.Equal(1 + (7 * 3), Lines("branch/Deer.csv").Length);
    }

    [Fact]
    public void Changed_data_gets_a_warning_and_moved_data_none()
    {
        Begin("--until 2 --checkpoint-every 5 --out ~/run");
        Directory.Move(Files.PathTo("data"), Files.PathTo("moved"));
        Assert.DoesNotContain("warning", Resume("~/run --data ~/moved").Error);
        File.AppendAllText(Files.PathTo("moved/deer.csv"), "31.01,-24.01,60,d\n");
        Assert.Contains("deer.csv: The file has changed since the checkpoint", Resume("~/run --data ~/moved").Error);
    }

    [Fact]
    public void Replications_branch_from_one_warm_up_and_each_resumes_its_own()
    {
        Begin("--until 6 --checkpoint-every 6 --out ~/warm");
        var whole = Resume("~/warm --until 20 --seed 4 --replications 3 --out ~/whole");
        Assert.Equal(3, Hashes(whole).Distinct().Count());
        Assert.Equal(Hashes(whole)[1..2], Hashes(Resume("~/warm --until 20 --seed 5")));
        Assert.Equal(Lines("warm/mass.csv"), Lines("whole/seed-6/mass.csv")[..8]);
        Try("--resume ~/warm --replications 2 --out ~/warm --overwrite").Expect(2);

        // The third seed has no checkpoint of its own, as if the process had been killed before its turn.
        Resume("~/warm --until 13 --seed 4 --replications 2 --out ~/run");
        Assert.Equal(Hashes(whole), Hashes(Resume("~/run --until 20 --replications 3 --out ~/run")));
        AssertSameResults("whole", "run");
        Assert.Equal(Hashes(whole), Hashes(Resume("~/run")));
        Try("--resume ~/run --seed 9 --out ~/run --overwrite").Expect(2);
    }

    [Fact]
    public void Replications_in_Parquet_that_version_1_has_written_go_on()
    {
        var fixture = Checkout.PathTo("tests/ModelDsl.Cli.Tests/Fixtures/replications-version-1");
        foreach (var file in Directory.GetFiles($"{fixture}/results", "*", SearchOption.AllDirectories))
        {
            Files.Write(Path.GetRelativePath(fixture, file), File.ReadAllBytes(file));
        }

        string[] run = ["run", $"{fixture}/steps.mars", "--until", "7", "--out"];
        Workspace.Mars([.. run, "~/results", "--resume", "~/results"]).Expect(0);
        Workspace.Mars([.. run, "~/whole", "--seed", "5", "--format", "parquet"]).Expect(0);

        Assert.Equal(["4,7,21", "5,7,21"], Lines("results/statistics.csv")[1..]);
        Assert.Equal(
            File.ReadAllBytes(Files.PathTo("whole/total.parquet")),
            File.ReadAllBytes(Files.PathTo("results/seed-5/total.parquet")));
    }

    [Fact]
    public void Replications_replace_an_earlier_run_only_once_they_have_read_their_data()
    {
        Begin("--until 4 --replications 2 --checkpoint-every 2 --out ~/run");
        var (before, deer) = (Contents("run", withCheckpoints: true), File.ReadAllText(Files.PathTo("data/deer.csv")));
        Files.Write("data/deer.csv", "lon,lat,mass\n31.01,-24.01,heavy\n");
        Try("--data ~/data --seed 7 --replications 2 --out ~/run --overwrite").Expect(1);
        Assert.Equal(before, Contents("run", withCheckpoints: true));

        Files.Write("data/deer.csv", deer);
        Begin("--seed 2 --replications 3 --out ~/run --overwrite");
        Begin("--seed 2 --replications 3 --out ~/whole");
        Assert.Equal(Contents("whole"), Contents("run", withCheckpoints: true));
    }

    [Fact]
    public void A_run_that_has_failed_goes_on_with_a_mended_parameter()
    {
        string[] run = ["run", Workspace.ModelPath("counter"), "--out", "~/run"];
        Workspace.Mars([.. run, "--set", "failsBelow=1", "--checkpoint-every", "1 h"]).Expect(1);
        Workspace.Mars([.. run, "--resume", "~/run", "--set", "failsBelow=0", "--overwrite"]).Expect(0);
        Workspace.Mars([.. run[..^1], "~/whole"]).Expect(0);
        AssertSameResults("whole", "run");
    }

    [Fact]
    public void A_run_of_events_without_an_end_stops_at_its_last_one()
    {
        Files.Write("bells.mars", """
            model Bells
            var rung = 0
            event Ring { rung += 1 }
            record rung = rung every 2
            scenario Two { init { schedule Ring at 3; schedule Ring at 11 } }
            """);
        var unbroken = Workspace.Mars("run", "~/bells.mars", "--out", "~/whole", "--json").Expect(0);
        Workspace.Mars("run", "~/bells.mars", "--out", "~/run", "--checkpoint-every", "5").Expect(0);
        Assert.Equal(["time-10.checkpoint", "time-11.checkpoint"], Checkpoints("run"));

        string[] resume = ["run", "~/bells.mars", "--resume", "~/run/checkpoints/time-10.checkpoint", "--out", "~/run", "--json"];
        Assert.Equal(Hashes(unbroken), Hashes(Workspace.Mars(resume).Expect(0)));
        AssertSameResults("whole", "run");
    }

    [Theory]
    [InlineData("--checkpoint-every 5", 2, "--checkpoint-every needs --out")]
    [InlineData("--checkpoint-every 0 --out ~/run", 2, "above zero")]
    [InlineData("--checkpoint-every 5kg --out ~/run", 2, "--checkpoint-every: ")]
    [InlineData("--resume ~/nowhere", 1, "no such checkpoint or folder")]
    [InlineData("--resume ~/data/deer.csv", 1, "not a checkpoint")]
    public void A_mistake_is_named_and_writes_nothing(string options, int code, string message)
    {
        Assert.Contains(message, Try(options).Expect(code).Error);
        Assert.False(Directory.Exists(Files.PathTo("run")));
    }
}
