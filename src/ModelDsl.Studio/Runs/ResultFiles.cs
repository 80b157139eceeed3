using System.IO.Enumeration;
using System.Text.Json;
using System.Text.Json.Nodes;
using ModelDsl.Data.Output;

namespace ModelDsl.Studio.Runs;

internal sealed record ResultFile(string Path, long Bytes);

/// <summary>Reads a run's folders, which may be growing.</summary>
internal static class ResultFiles
{
    /// <summary>Without what serves only to resume or to replay. The many samples of heat maps come last.</summary>
    public static List<ResultFile> Offered(string folder) =>
        [.. All(folder, name => name is not ("checkpoints" or "live.frames" or "journal.jsonl" or ['.', ..]))
            .OrderBy(file => file.Path.AsSpan().Count('/')).ThenBy(file => file.Path, StringComparer.Ordinal)];

    public static List<ResultFile> All(string folder, Predicate<string>? isWanted = null)
    {
        ResultFile Describe(ref FileSystemEntry entry) =>
            new(Path.GetRelativePath(folder, entry.ToFullPath()).Replace('\\', '/'), entry.Length);
        bool Takes(ref FileSystemEntry entry) =>
            !entry.Attributes.HasFlag(FileAttributes.ReparsePoint) && isWanted?.Invoke(entry.FileName.ToString()) != false;
        try
        {
            var options = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 };
            return
            [
                .. new FileSystemEnumerable<ResultFile>(folder, Describe, options)
                {
                    ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && Takes(ref entry),
                    ShouldRecursePredicate = Takes,
                },
            ];
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }
    }

    /// <summary>The file as it is now; a table up to its last whole row.</summary>
    public static Stream Open(string path)
    {
        var file = Disk.OpenToRead(path);
        return new Prefix(file, Path.GetExtension(path) == ".csv" ? EndOfLastLine(file) : file.Length);
    }

    public static string? ReadText(string path)
    {
        try
        {
            using var reader = new StreamReader(Disk.OpenToRead(path));
            return reader.ReadToEnd();
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    public static JsonObject? ReadJson(string path)
    {
        try
        {
            return ReadText(path) is { } text ? JsonNode.Parse(text) as JsonObject : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public static JsonObject? ReadManifest(string results) => ReadJson(Path.Combine(results, Manifest.FileName));

    private static long EndOfLastLine(FileStream file)
    {
        Span<byte> block = stackalloc byte[4096];
        for (var end = file.Length; end > 0; end -= block.Length)
        {
            var start = Math.Max(0, end - block.Length);
            var read = RandomAccess.Read(file.SafeFileHandle, block[..(int)(end - start)], start);
            if (block[..read].LastIndexOf((byte)'\n') is >= 0 and var last)
            {
                return start + last + 1;
            }
        }

        return 0;
    }

    private sealed class Prefix(FileStream file, long length) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => true;

        public override bool CanWrite => false;

        public override long Length => length;

        public override long Position { get => file.Position; set => file.Position = value; }

        public override int Read(byte[] buffer, int offset, int count) =>
            file.Read(buffer, offset, (int)Math.Clamp(length - Position, 0, count));

        public override long Seek(long offset, SeekOrigin origin) =>
            origin == SeekOrigin.End ? file.Seek(length + offset, SeekOrigin.Begin) : file.Seek(offset, origin);

        public override void Flush()
        {
        }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            file.Dispose();
            base.Dispose(disposing);
        }
    }
}
