using System.Text;

namespace ModelDsl.Cli.Watching;

/// <summary>A log's file. It is created with its first entry and grows by whole entries, so it can be followed.</summary>
internal sealed class LogFile(Func<string> path, FileMode mode) : IDisposable
{
    private FileStream? _stream;
    private string? _path;

    /// <summary>Refuses a file that could not be written, or that holds anything but an earlier log.</summary>
    public static void Check(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0') || path.StartsWith('-') || Directory.Exists(path))
        {
            throw new UsageException($"--log takes the name of a file, not '{path}'.");
        }

        if (new FileInfo(path) is { Exists: true, Length: > 0 })
        {
            using var reader = File.OpenText(path);
            var buffer = new char[LogJson.Signature.Length];
            var start = new string(buffer, 0, reader.ReadBlock(buffer));
            if (start != LogJson.Signature && !start.StartsWith(LogText.Signature, StringComparison.Ordinal))
            {
                throw new UsageException($"--log would overwrite {path}, which is not a log. Choose another name.");
            }
        }
    }

    /// <summary>Refuses a name that one of the run's own results could have, which the two would then write at once.</summary>
    public static void CheckBeside(string path, string results)
    {
        var relative = Path.GetRelativePath(results, path);
        var isInside = !Path.IsPathRooted(relative) && relative.Split(Path.DirectorySeparatorChar)[0] != "..";
        if (isInside && Path.GetExtension(path).ToLowerInvariant() is not (".txt" or ".log" or ".jsonl"))
        {
            throw new UsageException($"Under --out, the name of a log must end in .txt, .log or .jsonl, and {path} does not.");
        }
    }

    public void WriteLines(string lines)
    {
        try
        {
            _path ??= path();
            if (_stream is null)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(_path))!);
                _stream = new FileStream(_path, mode, FileAccess.Write, FileShare.Read, bufferSize: 0);
            }

            _stream.Write(Encoding.UTF8.GetBytes(lines + "\n"));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException && _path is not null)
        {
            throw new DataException(_path, $"The log cannot be written. {fault.Message}");
        }
    }

    public void Dispose() => _stream?.Dispose();
}
