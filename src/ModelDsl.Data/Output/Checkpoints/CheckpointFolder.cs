using System.Globalization;

namespace ModelDsl.Data.Output.Checkpoints;

/// <summary>The checkpoints among a run's results, which are named after their times.</summary>
internal static class CheckpointFolder
{
    public const string Name = "checkpoints";

    private const string Prefix = "time-";
    private const string Extension = ".checkpoint";
    private const int Kept = 2;

    public static string PathOf(string root, double time) =>
        Path.Combine(root, Name, string.Create(CultureInfo.InvariantCulture, $"{Prefix}{time}{Extension}"));

    /// <summary>The newest comes first.</summary>
    public static List<string> List(string root) => [.. Find(root, Prefix + "*" + Extension)
        .Where(path => TimeOf(path) is not null).OrderByDescending(TimeOf)];

    /// <summary>What killed processes have left half written.</summary>
    public static List<string> Drafts(string root) =>
        [.. Find(root, Path.GetFileName(Disk.DraftOf(Path.Combine(Name, Prefix + "*" + Extension))))];

    public static void Prune(string root) => Disk.Guard(root, () => List(root).Skip(Kept).ToList().ForEach(File.Delete));

    /// <summary>For a run that goes back to a time, after which the rows that the later ones count on will be gone.</summary>
    public static void RemoveAfter(string root, double time) =>
        List(root).Where(path => TimeOf(path) > time).Concat(Drafts(root)).ToList().ForEach(File.Delete);

    private static string[] Find(string root, string pattern) =>
        Path.Combine(root, Name) is var folder && Directory.Exists(folder) ? Directory.GetFiles(folder, pattern) : [];

    private static double? TimeOf(string path) => double.TryParse(
        Path.GetFileName(path)[Prefix.Length..^Extension.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out var time)
        ? time
        : null;
}
