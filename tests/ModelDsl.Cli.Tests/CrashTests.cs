using ModelDsl.Data.Output.Checkpoints;

namespace ModelDsl.Cli.Tests;

/// <summary>Real processes, stopped at moments that the test does not control.</summary>
public sealed class CrashTests : Pasture
{
    [UnixFact]
    public void A_run_that_is_killed_again_and_again_ends_with_the_CSV_files_of_an_unbroken_one() => KillRepeatedly("csv");

    [UnixFact]
    public void A_run_that_is_killed_again_and_again_ends_with_the_Parquet_files_of_an_unbroken_one() =>
        KillRepeatedly("parquet");

    [UnixFact]
    public void Ctrl_C_leaves_a_checkpoint_of_its_instant_and_a_second_process_is_kept_out_until_then()
    {
        using var process = Start("--data", Files.PathTo("data"), "--until", "1e9", "--checkpoint-every", "1e8", "--json");
        process.WaitUntil(() => Newest is not null && new FileInfo(Files.PathTo("run/mass.csv")).Length > 100);
        Assert.Contains("Another process is still running", Try("--resume ~/run --out ~/run").Expect(1).Error);
        process.Signal("INT");
        var time = process.Finish().Expect(130).Runs[0].GetProperty("endTime").GetInt64();
        Assert.Equal(["time-0.checkpoint", $"time-{time}.checkpoint"], Checkpoints("run"));

        Begin($"--until {time + 5} --out ~/whole");
        Resume($"~/run --until {time + 5} --out ~/run");
        AssertSameResults("whole", "run");
    }

    private string? Newest => CheckpointFolder.List(Files.PathTo("run")).FirstOrDefault();

    private MarsProcess Start(params string[] options) => new(Files, ["run", Model, "--out", Files.PathTo("run"), .. options]);

    private void KillRepeatedly(string format)
    {
        string[] first = ["--data", Files.PathTo("data"), "--format", format, "--until", "1e9", "--checkpoint-every", "3"];
        for (var kill = 0; kill < 4; kill++)
        {
            var before = Newest;
            using var process = Start(kill == 0 ? first : ["--resume", "run"]);
            process.WaitUntil(() => Newest != before);
            Thread.Sleep(Random.Shared.Next(150));
            process.Signal("KILL");
            process.Finish();
            CheckpointFile.Open(Files.PathTo("run"), onWarning: Assert.Fail).Dispose();
        }

        using var last = CheckpointFile.Open(Files.PathTo("run"));
        var until = (long)last.Time + 7;
        var unbroken = Begin($"--format {format} --until {until} --out ~/whole");
        Assert.Equal(Hashes(unbroken), Hashes(Resume($"~/run --until {until} --out ~/run")));
        AssertSameResults("whole", "run");
    }
}
