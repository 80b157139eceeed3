using System.Collections.Concurrent;
using System.Security.Cryptography;
using ModelDsl.Cluster.Wire;

namespace ModelDsl.Cluster.Files;

/// <summary>The data that the workers of one run may fetch: what the manager's own run has opened, and nothing else.</summary>
internal sealed class FileOffer
{
    private const int PieceBytes = 1 << 20;

    private readonly ConcurrentDictionary<string, Lazy<FileList>> _lists = [];
    private readonly ConcurrentDictionary<string, bool> _names = [];

    public static string HashOf(string path)
    {
        using var file = Open(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    /// <param name="path">As the model writes it.</param>
    /// <param name="find">Gives, on demand, the file or folder on this disk and all files that reading it involves.</param>
    public void Add(string path, Func<(string Found, IEnumerable<string> Files)> find) => _lists.TryAdd(path, new(() =>
    {
        var (found, files) = find();
        List<string> names = [.. files.Select(Path.GetFullPath).Distinct()];
        names.ForEach(name => _names[name] = true);
        return new FileList(Path.GetFullPath(found), [.. names.Select(name => new ListedFile(name, HashOf(name)))]);
    }));

    public FileList? List(string path) => _lists.GetValueOrDefault(path)?.Value;

    /// <summary>Empty at the end of the file.</summary>
    public byte[] Read(string name, long offset)
    {
        using var file = _names.ContainsKey(name) ? Open(name) : throw new IOException($"{name} is not data of this run.");
        var bytes = new byte[Math.Clamp(file.Length - offset, 0, PieceBytes)];
        file.Position = offset;
        file.ReadExactly(bytes);
        return bytes;
    }

    private static FileStream Open(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
}
