using System.Globalization;
using System.Text;
using ModelDsl.Data.Files;

namespace ModelDsl.Data.Session;

/// <summary>What a run has read, and how it fits the scenario.</summary>
internal sealed class DataReport(Action<string> warn)
{
    private readonly List<InputReport> inputs = [];

    public IReadOnlyList<InputReport> Inputs => inputs;

    /// <summary>A file that a run loads again and again has one entry, and each of its warnings is given once.</summary>
    public InputReport For(string name, string path)
    {
        if (inputs.Find(input => input.Name == name && input.Path == path) is not { } found)
        {
            inputs.Add(found = new(name, path, warn));
        }

        return found;
    }

    public string ToText() => inputs.Aggregate(new StringBuilder(), (text, input) => text
        .AppendJoin('\n', [
            $"{input.Name}: {input.Path}", $"  {input.Summary}",
            .. input.Warnings.Select(warning => $"  warning: {warning}"), .. input.Notes.Select(note => $"  note: {note}")])
        .Append('\n')).ToString();
}

/// <param name="name">The layer or type that the file feeds.</param>
internal sealed class InputReport(string name, string path, Action<string> warn)
{
    private readonly List<string> files = [];
    private readonly List<string> notes = [];
    private readonly List<string> warnings = [];

    public string Name => name;

    public string Path => path;

    /// <summary>What the input holds, in a few words.</summary>
    public string Summary { get; private set; } = "";

    /// <summary>The files on the disk that its content depends on; a zip counts as one.</summary>
    public IReadOnlyList<string> Files => files;

    public IReadOnlyList<string> Notes => notes;

    public IReadOnlyList<string> Warnings => warnings;

    public static string Counted(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public void Describe(FormattableString summary) => Summary = FormattableString.Invariant(summary);

    public void Read(IEnumerable<DataFile> read) => Read(read.Select(file => file.DiskPath));

    public void Read(IEnumerable<string> paths) => files.AddRange([.. paths.Except(files)]);

    public void Note(FormattableString note) => AddNew(notes, FormattableString.Invariant(note));

    public void Warn(FormattableString warning)
    {
        if (AddNew(warnings, FormattableString.Invariant(warning)))
        {
            warn($"{path}: {warnings[^1]}");
        }
    }

    private static bool AddNew(List<string> list, string text)
    {
        var isNew = !list.Contains(text);
        if (isNew)
        {
            list.Add(text);
        }

        return isNew;
    }
}
