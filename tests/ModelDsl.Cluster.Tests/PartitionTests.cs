using ModelDsl.Cluster.Tests.Support;

namespace ModelDsl.Cluster.Tests;

public sealed class PartitionTests
{
    [NamespaceFact]
    public void A_worker_that_is_cut_off_ends_and_the_run_goes_on_without_it_to_the_same_hash()
    {
        const string Listen = $"{Namespaces.NearAddress}:7000";
        using var network = new Namespaces();
        using var model = new GatedModel();
        network.Connect();
        using var certificates = new MarsProcess(["certificates", model.PathTo("keys")]);
        certificates.Expect(0);
        string[] keys = ["--certificates", model.PathTo("keys")];
        using var manager = new MarsProcess(
            [.. model.Run, .. model.Checkpoints, "--workers", "2", "--listen", Listen, .. keys], network.Near);
        using var near = new MarsProcess(
            ["worker", "--join", Listen, "--address", $"{Namespaces.NearAddress}:7001", .. keys], network.Near);
        using var far = new MarsProcess(["worker", "--join", Listen, .. keys], network.Far);
        manager.WaitUntil(() => model.Arrivals == 3);
        Assert.Contains(far.TemporaryFiles, path => path.EndsWith("nests.csv", StringComparison.Ordinal));

        network.Cut();
        model.Open();

        Assert.Equal(manager.Expect(0, "Resumed at time 20").Hash, model.HashInOneProcess());
        Assert.Matches($@"warning: Worker \d \(process {far.Id} at {Namespaces.FarAddress}\) .*cut off", manager.Error);
        Assert.Empty(far.Expect(1, $"The manager at {Listen} has ").TemporaryFiles);
        Assert.Empty(near.Expect(0, "The manager has finished.").TemporaryFiles);
    }
}
