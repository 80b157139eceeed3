using System.Security.Cryptography;
using System.Text;
using ModelDsl.Cli.Commands;
using ModelDsl.Cli.Loading;
using ModelDsl.Compiler.Semantics;
using ModelDsl.Data.Output;
using ModelDsl.Data.Output.Records;
using ModelDsl.Experiments;

namespace ModelDsl.Cli.Experimenting;

/// <summary>An experiment that is ready to run.</summary>
/// <param name="Inputs">The data files that its first runs read.</param>
internal sealed record ExperimentSetup(ExperimentPlan Plan, RunPlan Run, IReadOnlyList<InputFile> Inputs, int Lanes)
{
    // A population may grow to several times its first size.
    private const int RoomToGrow = 4;

    public IEnumerable<IRunner> Runners => Enumerable.Repeat(new LocalRunner(Run.Create, Run.Options, Plan.Recipe), Lanes);

    /// <summary>All that decides the results, each under the words for it in "another …".</summary>
    public Dictionary<string, string> Identity => new()
    {
        ["experiment"] = Plan.Name,
        ["text of the model"] = Digest([
            Run.Model.Info.Hash,
            .. Run.Model.HasCSharp ? ModelFiles.FindCSharp(Run.Model.Checked.Sources).Select(source => source.Text) : []]),
        ["--seed"] = CsvFile.TextOf(Plan.Seed),
        ["--until"] = Run.Options.Until is { } until ? CsvFile.TextOf(until) : "",
        ["--set"] = string.Join(", ", Run.Parameters
            .OrderBy(setting => setting.Key, StringComparer.Ordinal)
            .Select(setting => $"{setting.Key}={CsvFile.TextOf(setting.Value)}")),
        ["content of the data files"] = Digest(Inputs.Select(input => input.Sha256).Order(StringComparer.Ordinal)),
    };

    /// <summary>Sets up one run of each scenario, to tell what would fail every run before any file is touched.</summary>
    public static ExperimentSetup Rehearse(ExperimentSymbol experiment, RunPlan run, CancellationToken cancellation)
    {
        var plan = ExperimentPlanner.Plan(experiment, run.Options.Seed);
        var (inputs, largest) = (new List<InputFile>(), 1L);
        foreach (var scenario in plan.Scenarios)
        {
            var before = GC.GetTotalMemory(forceFullCollection: false);
            var simulation = StartOne(plan, run, scenario, cancellation);
            largest = Math.Max(largest, GC.GetTotalMemory(forceFullCollection: false) - before);
            inputs.AddRange(RunFacts.Describe(Manifest.Begin([]), simulation).Inputs!);
            if (experiment.Observations is { } observations)
            {
                var table = new ExperimentTargets(observations, simulation);
                plan = plan with { Targets = table.Read() };
                inputs.Add(table.File);
            }
        }

        // Runs would share whatever the user's C# keeps in static fields.
        var room = run.Model.HasCSharp ? 1 : GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2 / (largest * RoomToGrow);
        return new(plan, run, [.. inputs.Distinct()], (int)Math.Clamp(room, 1, run.Options.Threads));
    }

    // A fault at one corner of the design may be that corner's own, so the opposite one is tried too.
    private static Simulation StartOne(ExperimentPlan plan, RunPlan run, string scenario, CancellationToken cancellation)
    {
        try
        {
            return StartAt(0);
        }
        catch (SimulationException) when (plan.Factors.Count > 0)
        {
            return StartAt(1);
        }

        Simulation StartAt(double share)
        {
            var request = new RunRequest(1, plan.At(plan.Factors.Select(_ => share)), scenario, 1, plan.Seed);
            var simulation = new LocalRunner(run.Create, run.Options, plan.Recipe)
                .Create(request with { Threads = run.Options.Threads });
            try
            {
                Replication.Start(simulation, cancellation);
            }
            catch (RunException)
            {
                // This is the fault of one seed or point, and is reported with its run.
                return simulation;
            }

            return plan.Warmup is > 0 and var warmup && simulation.EndTime <= warmup
                ? throw new SettingsException(
                    $"The runs of {scenario} end at time {simulation.Engine.Clock.Describe(simulation.Engine.Until!.Value)}, "
                    + "within their warm-up.")
                : simulation;
        }
    }

    private static string Digest(IEnumerable<string?> parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', parts))));
}
