/// <summary>
/// Runs inside the program under test, and lists the assemblies that it loaded. The runtime looks for this name.
/// </summary>
internal static class StartupHook
{
    public const string ListName = "assemblies.txt";

    public static void Initialize() => AppDomain.CurrentDomain.ProcessExit += (_, _) =>
        File.WriteAllLines(
            ListName, Array.ConvertAll(AppDomain.CurrentDomain.GetAssemblies(), assembly => assembly.GetName().Name!));
}
