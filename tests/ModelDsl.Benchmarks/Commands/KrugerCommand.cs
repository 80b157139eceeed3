using System.CommandLine;
using ModelDsl.Benchmarks.Measuring;

namespace ModelDsl.Benchmarks.Commands;

internal sealed class KrugerCommand : BenchmarkCommand
{
    private readonly Option<DirectoryInfo> _data = new("--data") { Description = "The park's data.", Required = true };
    private readonly Option<int> _trees;
    private readonly Option<int> _days;

    public KrugerCommand()
        : base("kruger", "Runs the Kruger year on one and two threads, and with a tenth of the trees.")
    {
        Add(_data.AcceptExistingOnly());
        _trees = AddCount("--trees", "Trees in the larger runs.", 5_200_000);
        _days = AddCount("--days", "The simulated time.", 365);
    }

    protected override void Measure(ParseResult arguments)
    {
        using var scratch = new ScratchFolder();
        var year = new Probe(Samples.TextOf("kruger"), "Year")
        {
            Data = arguments.GetRequiredValue(_data).FullName,
            Until = 24.0 * arguments.GetValue(_days),
        };
        var all = arguments.GetValue(_trees);
        Report.ProbeTable();
        var (tenth, dual, single) = (Run(all / 10, threads: 2), Run(all, threads: 2), Run(all, threads: 1));

        Targets.Table();
        Targets.AtMost("Peak memory, MB", Math.Max(single.PeakBytes, dual.PeakBytes) / Report.Megabyte, 1000);
        Targets.AtLeast("Speed-up on 2 threads", single.Milliseconds / dual.Milliseconds, 1.5);
        Targets.Same("Hash on 1 and 2 threads", single.Hash, dual.Hash);
        Targets.AtMost("Time for ten times the trees", dual.Milliseconds / tenth.Milliseconds, 11);

        ProbeResult Run(int trees, int threads) => Report.ProbeLine(
            $"{trees:N0} trees, threads: {threads}",
            (year with { Threads = threads, Parameters = new() { ["trees"] = trees } }).Measure(scratch));
    }
}
