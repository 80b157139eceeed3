using System.ComponentModel;
using System.Diagnostics;

namespace ModelDsl.Cli.Loading;

/// <summary>
/// Compiles a model into the user's cache in a process of its own. In the run's process, Roslyn would keep 100 MB, and the
/// JIT would go on optimising Roslyn's methods ahead of the model's.
/// </summary>
internal static class CompilerProcess
{
    public const string Command = "--compile-into-cache";

    /// <summary>Whatever goes wrong leaves the cache without the model. The caller then compiles it, and reports.</summary>
    public static void Run(string path, bool profiles)
    {
        if (Environment.ProcessPath is not { } self || Path.GetFileNameWithoutExtension(self) is not ("mars" or "dotnet"))
        {
            return;
        }

        string[] library = Path.GetFileNameWithoutExtension(self) == "mars" ? [] : [typeof(CompilerProcess).Assembly.Location];
        try
        {
            using var child = Process.Start(new ProcessStartInfo(self, [.. library, Command, path, profiles.ToString()]));
            child?.WaitForExit();
        }
        catch (Win32Exception)
        {
            // No process can be started here.
        }
    }

    /// <summary>What the other process does. It prints nothing.</summary>
    public static int Serve(string path, bool profiles)
    {
        try
        {
            var loader = new ModelLoader { Cache = ModelCache.OfUser(), Profiles = profiles };
            var sources = ModelFiles.Find(path);
            Experiments.LargeStack.Start(() => loader.Load(sources, ModelFiles.FindCSharp(sources))).Join();
            return 0;
        }
        catch (Exception)
        {
            return 1;
        }
    }
}
