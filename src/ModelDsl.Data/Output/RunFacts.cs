using System.Security.Cryptography;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Session;

namespace ModelDsl.Data.Output;

/// <summary>What a manifest says about the origin of a run.</summary>
internal static class RunFacts
{
    /// <summary>Adds what is known so far. An input that the manifest already has is not hashed again.</summary>
    public static Manifest Describe(Manifest manifest, Simulation simulation)
    {
        var (info, engine) = (simulation.Info, simulation.Engine);
        var known = (manifest.Inputs ?? []).DistinctBy(input => input.Path).ToDictionary(input => input.Path);
        var inputs = InputsOf(simulation);
        return manifest with
        {
            Model = info.Name,
            ModelHash = info.Hash,
            Scenario = simulation.Scenario,
            Seed = simulation.Seed,
            FullDetail = engine.Options.FullDetail,
            TimeUnit = info.TimeUnit,
            Start = engine.Clock.Start,
            Parameters = [.. info.Parameters.Select(p => new NamedValue(p.Name, engine.Settings.Get(p.Name), p.Unit))],
            Inputs =
            [
                .. from input in inputs
                   from path in input.Files
                   select (known.GetValueOrDefault(path) ?? Hash(path)) with { Name = input.Name },
            ],
            Warnings = [.. inputs.SelectMany(input => input.Warnings.Select(warning => $"{input.Path}: {warning}"))],
        };
    }

    public static IReadOnlyList<InputReport> InputsOf(Simulation simulation) =>
        (simulation.Engine.Data as DataSession)?.Report.Inputs ?? [];

    // An input that has gone since it was read must not cost the run its results.
    public static InputFile Hash(string path)
    {
        try
        {
            using var stream = Disk.OpenToRead(path);
            return new("", path, stream.CanSeek ? stream.Length : null, Convert.ToHexStringLower(SHA256.HashData(stream)));
        }
        catch (Exception fault) when (Disk.IsRefusal(fault))
        {
            return new("", path);
        }
    }
}
