using System.Text;
using System.Text.Json;
using ModelDsl.Data.Output;

namespace ModelDsl;

// The run's log, which its host writes. Here it is only listed, and kept in step with a checkpoint.
public sealed partial class RunOutput
{
    private const string LogName = "log.jsonl";

    private bool hasLog;

    private OutputFile[] LogFiles => hasLog ? [new OutputFile(LogName, "log")] : [];

    /// <summary>The file to append to. The run must have read its data, as this clears an earlier one away.</summary>
    internal string BeginLog()
    {
        lock (gate)
        {
            Begin();
            return Folder.PathTo(LogName);
        }
    }

    // A killed process may have left half a line.
    private static bool IsUpTo(string line, double time)
    {
        try
        {
            return !JsonElement.Parse(line).TryGetProperty("time", out var written) || written.GetDouble() <= time;
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            return false;
        }
    }

    /// <summary>Drops the entries after a checkpoint, whose instants are about to be run again.</summary>
    private void RewindLog(double time)
    {
        var path = Folder.PathTo(LogName);
        if (!File.Exists(path) || OutputFolder.ReadManifest(Folder.Root)?.Files.Any(file => file.Path == LogName) != true)
        {
            return;
        }

        hasLog = true;
        Disk.Guard(path, () =>
        {
            var kept = File.ReadLines(path).TakeWhile(line => IsUpTo(line, time))
                .Sum(line => Encoding.UTF8.GetByteCount(line) + 1L);
            using var log = new FileStream(path, FileMode.Open, FileAccess.Write);
            log.SetLength(kept);
            log.Position = Math.Max(0, kept - 1);
            log.Write(kept > 0 ? "\n"u8 : []);
        });
    }
}
