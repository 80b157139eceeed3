namespace ModelDsl.Cli.Tests;

public sealed class WorkerResumeTests : Pasture
{
    [UnixFact]
    public void Workers_take_up_the_replications_of_one_process_and_hand_them_back()
    {
        var unbroken = Begin("--set extra=50 --replications 2 --out ~/whole");
        Begin("--set extra=50 --replications 2 --until 5 --checkpoint-every 4 --out ~/run");
        MarsProcess.Run(Files, "run", Model, "--resume", "run", "--out", "run", "--until", "13", "--workers", "2").Expect(0);

        Assert.Equal(Hashes(unbroken), Hashes(Resume("~/run --until 24 --out ~/run")));
        AssertSameResults("whole", "run");
    }

    [Fact]
    public void A_model_with_a_rule_in_turn_is_refused_before_anything_is_written()
    {
        var refused = Workspace.Mars("run", Checkout.PathTo("samples/schelling"), "--workers", "2", "--out", "~/run").Expect(1);
        Assert.Matches(@"schelling\.mars\(\d+,\d+\): this rule runs 'in turn'", refused.Error);
        Assert.False(Directory.Exists(Files.PathTo("run")));
    }
}
