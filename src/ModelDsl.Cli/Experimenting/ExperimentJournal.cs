using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using ModelDsl.Data.Output;
using ModelDsl.Experiments;

namespace ModelDsl.Cli.Experimenting;

/// <summary>
/// A line of JSON for each run, written the moment it ends. The first line says what experiment this is. A line that a kill
/// has cut short is dropped, and its run is made again. The file is locked while it is open.
/// </summary>
internal sealed class ExperimentJournal : IDisposable
{
    public const string Name = "journal.jsonl";
    public const string Signature = "ModelDsl experiment";
    public const int CurrentVersion = 1;

    private readonly Dictionary<long, RunOutcome> _readAhead = [];
    private readonly Lock _gate = new();
    private readonly FileStream _file;
    private readonly string _path;
    private IEnumerator<JournalLine>? _earlier;
    private long _length;

    public ExperimentJournal(string path)
    {
        _path = path;
        try
        {
            _file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (IOException fault) when (File.Exists(path))
        {
            throw new DataException(path, "Another command is at work in this folder. Wait for it, or stop it.", inner: fault);
        }
    }

    public long FinishedBefore { get; private set; }

    /// <summary>How many runs the table held when that was last noted, and in how many bytes.</summary>
    public (long Runs, long Bytes) Table { get; private set; }

    /// <summary>Reads what is there, and refuses it if it is of another experiment.</summary>
    public void Begin(Dictionary<string, string> identity) => Disk.Guard(_path, () =>
    {
        foreach (var (line, end) in ReadLines(_file.Length))
        {
            if (_length == 0)
            {
                RequireSame(line, identity);
            }

            _length = end;
            FinishedBefore += line.Run is null ? 0 : 1;
            Table = line is { TableRuns: { } runs, TableBytes: { } bytes } ? (runs, bytes) : Table;
        }

        if (_length == 0 && _file.Length > 0)
        {
            RequireSame(new JournalLine(), identity);
        }

        _file.SetLength(_length);
        _earlier = ReadLines(_length).Select(entry => entry.Line).GetEnumerator();
        if (_length == 0)
        {
            Write(new() { Format = Signature, FormatVersion = CurrentVersion, Identity = identity });
        }
    });

    /// <summary>Runs end nearly in order, so few have to be held to find the next.</summary>
    public RunOutcome? Recall(long run)
    {
        while (!_readAhead.ContainsKey(run) && _earlier!.MoveNext())
        {
            if (_earlier.Current is { Run: { } number } line)
            {
                _readAhead[number] = new(Array.ConvertAll(line.Values ?? [], value => value ?? double.NaN), line.Error);
            }
        }

        return _readAhead.Remove(run, out var outcome) ? outcome : null;
    }

    public void Keep(long run, RunOutcome outcome) => Write(new()
    {
        Run = run,
        Values = Array.ConvertAll(outcome.Values, value => double.IsFinite(value) ? value : (double?)null),
        Error = outcome.Error,
    });

    public void NoteTable(long runs, long bytes) => Write(new() { TableRuns = runs, TableBytes = bytes });

    public void Dispose()
    {
        _earlier?.Dispose();
        _file.Dispose();
    }

    private void RequireSame(JournalLine first, Dictionary<string, string> identity)
    {
        const string Remedy = "Choose another folder, or start anew with --overwrite.";
        if (first is not { Format: Signature, FormatVersion: <= CurrentVersion, Identity: { } earlier })
        {
            throw new DataException(_path, first.Format == Signature
                ? $"A newer version of ModelDsl began this experiment. {Remedy}"
                : $"This is not the journal of an experiment, or its first line is damaged. {Remedy}");
        }

        if (identity.Keys.FirstOrDefault(what => identity[what] != earlier.GetValueOrDefault(what)) is { } changed)
        {
            var was = changed.Contains(' ') ? "" : $" ({(earlier.GetValueOrDefault(changed) is [_, ..] value ? value : "none")})";
            throw new DataException(
                Path.GetDirectoryName(_path)!,
                $"The runs here were made with another {changed}{was}, so they cannot be resumed. {Remedy}");
        }
    }

    private void Write(JournalLine line)
    {
        var bytes = Encoding.UTF8.GetBytes(JsonSerializer.Serialize(line, JournalJson.Default.JournalLine) + "\n");
        lock (_gate)
        {
            Disk.Guard(_path, () => RandomAccess.Write(_file.SafeFileHandle, bytes, _length));
            _length += bytes.Length;
        }
    }

    /// <returns>The lines before the first that is damaged, each with the offset of its end.</returns>
    private IEnumerable<(JournalLine Line, long End)> ReadLines(long length)
    {
        var (block, text) = (new byte[1 << 16], new List<byte>());
        for (long offset = 0; offset < length && RandomAccess.Read(_file.SafeFileHandle, block, offset) is > 0 and var count;)
        {
            for (var i = 0; i < count && offset < length; i++, offset++)
            {
                text.Add(block[i]);
                if (block[i] == '\n')
                {
                    if (Parse([.. text]) is not { } line)
                    {
                        yield break;
                    }

                    text.Clear();
                    yield return (line, offset + 1);
                }
            }
        }
    }

    private static JournalLine? Parse(byte[] text)
    {
        try
        {
            return JsonSerializer.Deserialize(text, JournalJson.Default.JournalLine);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}

/// <summary>The first line, a run, or a note on the table. Members are only added, so that old journals open.</summary>
internal sealed record JournalLine
{
    public string? Format { get; init; }

    public int? FormatVersion { get; init; }

    public Dictionary<string, string>? Identity { get; init; }

    public long? Run { get; init; }

    public double?[]? Values { get; init; }

    public string? Error { get; init; }

    public long? TableRuns { get; init; }

    public long? TableBytes { get; init; }
}

[JsonSerializable(typeof(JournalLine))]
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
internal sealed partial class JournalJson : JsonSerializerContext;
