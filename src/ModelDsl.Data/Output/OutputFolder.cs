using System.Globalization;
using ModelDsl.Data.Output.Checkpoints;

namespace ModelDsl.Data.Output;

/// <summary>A folder for results. It removes only checkpoints and what our manifests list, and only inside itself.</summary>
internal sealed class OutputFolder
{
    private const int SpareBytes = 1 << 14;

    private Manifest? earlier;
    private bool hasManifest;
    private IDisposable? hold;

    private OutputFolder(string root) => Root = root;

    public string Root { get; }

    /// <summary>Whether an earlier run is still there, to be removed by <see cref="Clear"/>.</summary>
    public bool HoldsEarlierRun => earlier is not null;

    private string LockPath => PathTo(".lock");

    /// <summary>Whether two paths lead to one folder, whatever links they go through.</summary>
    public static bool AreSame(string first, string second) =>
        Directory.Exists(first) && Directory.Exists(second) && string.Equals(
        RealPath(Path.TrimEndingDirectorySeparator(Path.GetFullPath(first))),
        RealPath(Path.TrimEndingDirectorySeparator(Path.GetFullPath(second))),
        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    /// <summary>Checks that the planned files would replace nothing but an earlier run's, and removes nothing yet.</summary>
    public static OutputFolder Open(string folder, bool overwrite, IReadOnlyList<OutputFile> planned)
    {
        if (string.IsNullOrWhiteSpace(folder) || folder.Contains('\0'))
        {
            throw new DataException($"'{folder}'", "This is not the name of a folder.");
        }

        if (File.Exists(folder))
        {
            throw new DataException(folder, "This is a file. The results need a folder.");
        }

        var opened = new OutputFolder(folder);
        Disk.Guard(folder, () => opened.Check(overwrite, planned));
        return opened;
    }

    public static Manifest? ReadManifest(string folder)
    {
        var path = Path.Combine(folder, Manifest.FileName);
        if (!File.Exists(path))
        {
            return null;
        }

        using var stream = Disk.OpenToRead(path);
        var manifest = Manifest.Parse(stream);
        return manifest is not { FormatVersion: > Manifest.CurrentVersion } ? manifest
            : throw new DataException(path, "A newer version of ModelDsl wrote this run. Choose another folder.");
    }

    public string PathTo(string name) => Path.Combine(Root, name);

    public bool Holds(OutputFile file) => Matches(Root, file.Path).Any();

    public void Save(Manifest manifest)
    {
        var path = PathTo(Manifest.FileName);
        Disk.Publish(path, replace: hasManifest, manifest.WriteTo);
        hasManifest = true;
        if (manifest.Status == Manifest.Running)
        {
            Disk.Guard(path, () => ReserveRoom(path));
        }
    }

    /// <summary>Removes the earlier run, unless the new one reads a file of it.</summary>
    public void Clear(IEnumerable<string> inputs) => Disk.Guard(Root, () =>
    {
        if (earlier is null)
        {
            return;
        }

        var read = inputs.Select(RealPath).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var files = Listed(Root, earlier).ToList();
        if (read.Count > 0 && files.Find(file => read.Contains(RealPath(file))) is { } input)
        {
            throw new DataException(input, "The model reads this file, so it is not overwritten. Choose another folder.");
        }

        Remove(files);
    });

    /// <summary>Takes the earlier run back to a checkpoint. The seeds stay, and some paths of its manifest.</summary>
    public void Rewind(double time, Func<string, bool> keeps) => Disk.Guard(Root, () =>
    {
        CheckpointFolder.RemoveAfter(Root, time);
        Remove([.. Results(Root, (earlier?.Files ?? []).Where(file => file.Content != OutputFile.Runs && !keeps(file.Path)))]);
    });

    /// <summary>Keeps a second process from going on with this run. The system lets go if this one is killed.</summary>
    public void Hold()
    {
        if (IsLink(PathTo(CheckpointFolder.Name)))
        {
            // Nothing outside the folder is removed, so the checkpoints of different runs would mix there.
            throw new DataException(PathTo(CheckpointFolder.Name), "This is a link. Checkpoints need a real folder here.");
        }

        try
        {
            hold ??= File.OpenHandle(
                LockPath, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose);
        }
        catch (Exception fault) when (Disk.IsRefusal(fault))
        {
            throw fault is IOException && File.Exists(LockPath) ? InUse() : Disk.Explain(Root, fault);
        }
    }

    public void Release() => Interlocked.Exchange(ref hold, null)?.Dispose();

    /// <summary>The next manifest takes the place of this draft, so it can be written even when the disk has filled.</summary>
    private static void ReserveRoom(string manifest)
    {
        File.Delete(Disk.DraftOf(manifest));
        using var room = new FileStream(Disk.DraftOf(manifest), FileMode.CreateNew);
        room.Write(new byte[new FileInfo(manifest).Length + SpareBytes]);
    }

    private static string RealPath(string path)
    {
        var entry = new FileInfo(path);
        var target = entry.LinkTarget is null ? entry.FullName : entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        return Path.GetDirectoryName(target) is { } parent ? Path.Combine(RealPath(parent), Path.GetFileName(target)) : target;
    }

    private static bool IsLink(string path) => new FileInfo(path).LinkTarget is not null;

    /// <summary>The files of a run that exist, without its manifest.</summary>
    private static IEnumerable<string> Listed(string root, Manifest manifest) => Results(root, manifest.Files).Concat(
        IsLink(Path.Combine(root, CheckpointFolder.Name)) ? []
            : [.. CheckpointFolder.List(root), .. CheckpointFolder.Drafts(root)]);

    private static IEnumerable<string> Results(string root, IEnumerable<OutputFile> files) => files.SelectMany(file =>
        file.Content == OutputFile.Runs ? ListedBySeeds(root) : StaysInside(root, file.Path) ? Matches(root, file.Path) : []);

    private static IEnumerable<string> ListedBySeeds(string root) =>
        from folder in Directory.EnumerateDirectories(root, Replications.SeedPrefix + "*")
        let seed = Path.GetFileName(folder)[Replications.SeedPrefix.Length..]
        where long.TryParse(seed, CultureInfo.InvariantCulture, out _) && !IsLink(folder)
        let manifest = ReadManifest(folder)
        where manifest is not null
        from file in Listed(folder, manifest).Prepend(Path.Combine(folder, Manifest.FileName))
        select file;

    private static bool StaysInside(string root, string path) =>
        path.Split('/') is { Length: <= 2 } parts
        && parts.All(part => part.Trim('.', ' ').Length > 0 && part.AsSpan().IndexOfAny("\\:\0") < 0)
        && (parts.Length == 1 || !(parts[0].Contains('*') || IsLink(Path.Combine(root, parts[0]))));

    private static IEnumerable<string> Matches(string root, string path) => (path.Contains('*')
            ? Enumerable.Range(0, int.MaxValue).Select(number => Disk.Numbered(path, number))
            : [path])
        .Select(name => Path.Combine(root, name)).TakeWhile(File.Exists);

    // From the last, so that a killed process leaves no checkpoint without its rows, and no gap among numbered files.
    private void Remove(List<string> files)
    {
        foreach (var file in Enumerable.Reverse(files))
        {
            File.Delete(file);
            File.Delete(Disk.DraftOf(file));
        }

        files.Select(file => Path.GetDirectoryName(file)!).Distinct().Where(folder => Path.GetRelativePath(Root, folder) != ".")
            .OrderByDescending(folder => folder.Length).ToList().ForEach(Disk.RemoveIfEmpty);

        (earlier, hasManifest) = (null, true);
    }

    private DataException InUse() =>
        new(Root, "Another process is still running in this folder. Stop it, or choose another folder.");

    // Files that another process is writing would be taken for a stranger's.
    private void RefuseIfHeld()
    {
        try
        {
            if (File.Exists(LockPath))
            {
                File.OpenHandle(LockPath, FileMode.Open, FileAccess.Read, FileShare.None).Dispose();
            }
        }
        catch (IOException fault) when (fault is not FileNotFoundException)
        {
            throw InUse();
        }
    }

    private void Check(bool overwrite, IReadOnlyList<OutputFile> planned)
    {
        Directory.CreateDirectory(Root);
        RefuseIfHeld();
        earlier = ReadManifest(Root);
        if (!Path.Exists(PathTo(Manifest.FileName)) && CheckpointFolder.List(Root).Count > 0)
        {
            // Left beside a new run, they would be taken for its own.
            earlier = Manifest.Begin([]);
        }

        var ours = earlier is null ? [] : Listed(Root, earlier).ToHashSet(StringComparer.OrdinalIgnoreCase);

        // A run that stopped before it wrote any result leaves nothing to protect.
        if (earlier is not null && !overwrite && (ours.Count > 0 || earlier.Status == Manifest.Running))
        {
            var resume = CheckpointFolder.List(Root).Count > 0 ? " To go on with it, name it after --resume too." : "";
            throw new DataException(
                Root, $"This folder holds an earlier run. Choose another folder, or replace it with --overwrite.{resume}");
        }

        var taken = planned.Where(file => file.Content != OutputFile.Runs)
            .SelectMany(file => file.Path.Contains('*') ? Obstacles(file.Path) : [PathTo(file.Path)])
            .Concat(earlier is null ? [PathTo(Manifest.FileName)] : [])
            .FirstOrDefault(path => Path.Exists(path) && !ours.Contains(path));
        if (taken is not null)
        {
            throw new DataException(
                taken, "The run needs this name, but no earlier run wrote what is there. Move it, or choose another folder.");
        }

        if (earlier is not null)
        {
            // Otherwise a folder that cannot be written to would be found out only at the first record.
            ReserveRoom(PathTo(Manifest.FileName));
            File.Delete(Disk.DraftOf(PathTo(Manifest.FileName)));
        }
    }

    private IEnumerable<string> Obstacles(string pattern)
    {
        var (folder, name) = (PathTo(Path.GetDirectoryName(pattern)!), Path.GetFileName(pattern));
        return !Directory.Exists(folder) || IsLink(folder) ? [folder] : Directory.EnumerateFileSystemEntries(folder, name)
            .Where(path => Path.GetFileNameWithoutExtension(path) is { Length: >= 6 } stem && stem.All(char.IsAsciiDigit))
            .Select(path => PathTo($"{Path.GetDirectoryName(pattern)}/{Path.GetFileName(path)}"));
    }
}
