using ModelDsl.Cluster.Wire;

namespace ModelDsl.Cluster.Files;

/// <summary>A worker's copies of the manager's files, in a private folder that stands for the root of its disk.</summary>
internal sealed class FileMirror : IDisposable
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, string> _hashes = [];
    private DirectoryInfo? _root;
    private bool _isDisposed;

    /// <summary>Where a file of the manager's is kept. No name leads out of the folder.</summary>
    public string PathOf(string name)
    {
        // The colon is that of a drive. Windows drops the dots and spaces that end a name, so ".. " is ".." there.
        var parts = name.Replace(':', '_').Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);
        if (parts.Any(part => part.TrimEnd('.', ' ').Length == 0))
        {
            throw new DataException(name, "A worker does not keep a file under such a name.");
        }

        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            return Path.Join([(_root ??= Directory.CreateTempSubdirectory("mars-worker-")).FullName, .. parts]);
        }
    }

    /// <summary>Fetches a file, unless an earlier run has left the same.</summary>
    /// <param name="read">Gives the bytes from an offset on, or none at the end.</param>
    public void Fetch(ListedFile listed, Func<long, byte[]> read)
    {
        var path = PathOf(listed.Name);
        if (_hashes.GetValueOrDefault(path) == listed.Hash)
        {
            return;
        }

        _hashes.Remove(path);
        using (var file = Create(path))
        {
            while (read(file.Position) is { Length: > 0 } bytes)
            {
                file.Write(bytes);
            }
        }

        _hashes[path] = FileOffer.HashOf(path) == listed.Hash
            ? listed.Hash
            : throw new DataException(listed.Name, "The file changed while it was being sent to a worker.");
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            _root?.Delete(recursive: true);
            _root = null;
        }
    }

    private FileStream Create(string path)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            return new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Delete);
        }
    }
}
