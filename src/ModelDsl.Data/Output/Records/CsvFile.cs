using System.Buffers;
using System.Globalization;
using System.Text;
using ModelDsl.Data.Output.Checkpoints;

namespace ModelDsl.Data.Output.Records;

/// <summary>CSV in UTF-8, with numbers that read back exactly and text that no spreadsheet runs as a formula.</summary>
internal sealed class CsvFile : IRecordSink
{
    private const string DateFormat = "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF";

    // Spreadsheets in many countries also split at semicolons.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    private readonly GrowingFile file;
    private readonly ArrayBufferWriter<byte> buffer;

    /// <summary>For a file that has its header.</summary>
    public CsvFile(GrowingFile file) => (this.file, buffer) = (file, file.Buffer);

    public CsvFile(GrowingFile file, IEnumerable<string> header)
        : this(file) => Add([.. header]);

    public FileMark Mark => file.Mark;

    public static CsvFile Create(string path, IEnumerable<string> header) => new(GrowingFile.Create(path, []), header);

    public static string TextOf(object value) => value switch
    {
        DateTime date => date.ToString(DateFormat, CultureInfo.InvariantCulture),
        Vec vector => FormattableString.Invariant($"({vector.X}, {vector.Y})"),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>A row without a time, which is a sample by itself.</summary>
    public void Add(params ReadOnlySpan<object?> values)
    {
        WriteCells(values, follows: false);
        file.EndSample();
    }

    public void WriteRow(Moment moment, ReadOnlySpan<object?> values)
    {
        Format(moment.Time);
        if (moment.Date is { } date)
        {
            buffer.Write(","u8);
            Format(date, DateFormat);
        }

        WriteCells(values, follows: true);
    }

    public void EndSample(Moment moment) => file.EndSample();

    public void Flush() => file.Flush();

    public void Sync() => file.Sync();

    public void Dispose() => file.Dispose();

    private void WriteCells(ReadOnlySpan<object?> values, bool follows)
    {
        foreach (var value in values)
        {
            buffer.Write(follows ? ","u8 : []);
            follows = true;
            switch (value)
            {
                case double real:
                    Format(real);
                    break;
                case long whole:
                    Format(whole);
                    break;
                case bool flag:
                    buffer.Write(flag ? "true"u8 : "false"u8);
                    break;
                case not null:
                    WriteText(TextOf(value));
                    break;
            }
        }

        buffer.Write("\n"u8);
        file.EndRow();
    }

    private void Format<T>(T value, string? format = null)
        where T : IUtf8SpanFormattable
    {
        value.TryFormat(buffer.GetSpan(40), out var length, format, CultureInfo.InvariantCulture);
        buffer.Advance(length);
    }

    private void WriteText(string text)
    {
        if (text is ['\t' or '\r' or '\n', ..]
            || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..])
        {
            text = "'" + text;
        }

        // Empty text is quoted, to tell it from a missing value.
        var needsQuotes = text.Length == 0 || text.AsSpan().ContainsAny(NeedQuotes);
        Encoding.UTF8.GetBytes(needsQuotes ? $"\"{text.Replace("\"", "\"\"")}\"" : text, buffer);
    }
}
