using ModelDsl.CompilerServices;
using ModelDsl.Data.Output;

namespace ModelDsl.Data.Tests.Output;

public abstract class OutputFixture : IDisposable
{
    protected static OutputOptions Overwrite => new() { Overwrite = true };

    protected static ColumnInfo[] Degrees =>
    [
        new("longitude", ValueKind.Real, "deg", Coordinate.Longitude),
        new("latitude", ValueKind.Real, "deg", Coordinate.Latitude),
    ];

    protected string Out => Folder.PathTo("out");

    private protected static ScriptedRecord Squares => ScriptedRecord.Value("squares", time => time * time, unit: "m");

    private protected TempFolder Folder { get; } = new();

    private protected Manifest Stored => OutputFolder.ReadManifest(Out)!;

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static void Eventually(Func<bool> holds) => Assert.True(SpinWait.SpinUntil(holds, TimeSpan.FromMinutes(1)));

    protected string Read(string name)
    {
        using var reader = new StreamReader(
            File.Open(Path.Combine(Out, name), FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return reader.ReadToEnd();
    }

    protected string[] Listing() =>
    [
        .. Directory.EnumerateFiles(Out, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Out, path).Replace('\\', '/')).Order(StringComparer.Ordinal),
    ];

    /// <summary>Agents whose sample of time 2 fails after its last row.</summary>
    private protected static ScriptedRecord FailingAtTwo(int rows) => ScriptedRecord.Agents("herd", Degrees, time =>
        Enumerable.Range(0, rows + 1).Where(row => row < rows || time == 2)
            .Select(row => row < rows ? new object?[] { 31.0, -24.0 } : throw new RuleException(0, "division by zero")));
}

internal sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "This needs the links and devices of Linux.";
}
