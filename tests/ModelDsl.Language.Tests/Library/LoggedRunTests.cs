using ModelDsl.Cli.Watching;
using ModelDsl.Language.Tests.Support;
using ModelDsl.Watching;

namespace ModelDsl.Language.Tests.Library;

public sealed class LoggedRunTests
{
    [Theory]
    [InlineData("queues", 500, @"Desk 1 waiting: \[\] → \[1\]")]
    [InlineData("clinic", 600, @"Nurses.holders: \[Triage \d+\] → \[\]")]
    [InlineData("road-traffic", 60, @"Car \d+ position: Roads.node \d+ → [\d.]+ m along Roads.edge \d+")]
    [InlineData("herds", 3, @"Elephant \d+ position: \(31\.\d+, -2\d\.\d+\) deg → ")]
    [InlineData("platoons", 20, @"merged +(Leader|Follower) \d+")]
    [InlineData("container-port", 200, @"Vehicle \d+ wheels.active: false → true")]
    public void A_log_shows_the_models_own_terms_and_leaves_the_run_as_it_was(string sample, double until, string expected)
    {
        var (model, setup) = (TestModel.At($"samples/{sample}"), new Setup { Until = until, Threads = 2 });
        var (run, entries) = (model.Create(setup), new List<LogEntry>());
        run.Engine.Watcher = new RunLog(run.Engine, limit: 5, entries.Add);
        run.Run();

        Assert.Equal(model.Run(setup).ComputeStateHash(), run.ComputeStateHash());
        Assert.Matches(expected, string.Concat(entries.Select(new LogText(run.Info.TimeUnit, limit: 5).Of)));
        Assert.Equal(
            run.CountLives().Sum(type => type.Deaths.Values.Sum()),
            entries.Sum(entry => entry.Deaths.Items.Count + entry.Deaths.LeftOut));
    }
}
