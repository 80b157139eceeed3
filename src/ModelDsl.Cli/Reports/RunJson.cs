using System.Text.Json;
using ModelDsl.Cli.Profiling;
using ModelDsl.Experiments;

namespace ModelDsl.Cli.Reports;

/// <summary>The document of <c>mars run --json</c>. Scripts rely on its keys.</summary>
internal static class RunJson
{
    public static string Of(RunReport report) => Json.Document(json =>
    {
        json.WriteString("model", report.Model.Name);
        json.WriteString("scenario", report.Scenario);
        json.WriteStartArray("runs");
        foreach (var run in report.Runs)
        {
            WriteRun(json, run);
        }

        json.WriteEndArray();
        if (report.Planned > 1)
        {
            WriteSummary(json, report);
        }

        if (report.Profile is { } profile)
        {
            ProfileOutput.Write(profile, json);
        }
    });

    private static void WriteRun(Utf8JsonWriter json, RunResult run)
    {
        json.WriteStartObject();
        json.WriteNumber("seed", run.Seed);
        json.Write("endTime", run.EndTime);
        json.WriteStartObject("statistics");
        foreach (var statistic in run.Statistics)
        {
            json.Write(statistic.Name, statistic.Value);
        }

        json.WriteEndObject();
        json.WriteString("stateHash", run.StateHash);
        json.Write("setupSeconds", run.SetupSeconds);
        json.Write("runSeconds", run.RunSeconds);
        if (run.WasInterrupted)
        {
            json.WriteBoolean("interrupted", true);
        }

        if (run.Fault is { } fault)
        {
            json.WriteString("error", Failure.Of(fault).Cause);
        }

        json.WriteEndObject();
    }

    private static void WriteSummary(Utf8JsonWriter json, RunReport report)
    {
        json.WriteStartObject("summary");
        foreach (var statistic in report.Model.Statistics)
        {
            if (Estimate.Of(report.Runs, statistic.Name) is { Count: > 0 } estimate)
            {
                json.WriteStartObject(statistic.Name);
                json.WriteNumber("count", estimate.Count);
                json.Write("mean", estimate.Mean);
                json.Write("sd", estimate.Deviation);
                json.WritePair("interval", estimate.Low, estimate.High);
                json.WriteEndObject();
            }
        }

        json.WriteEndObject();
    }
}
