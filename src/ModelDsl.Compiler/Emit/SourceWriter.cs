using System.Globalization;
using System.Text;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Emit;

/// <summary>Writes indented lines, and maps them back to the model with <c>#line</c>.</summary>
internal sealed class SourceWriter
{
    private readonly StringBuilder _text = new();
    private int _depth;
    private SourceFile? _mappedFile;

    public void Line() => _text.Append('\n');

    public void Line(string line, SourceSpan? origin = null)
    {
        Map(origin);
        Unmapped(line);
    }

    /// <summary>For a line that no error or stack trace can point at.</summary>
    public void Unmapped(string line) => _text.Append(' ', 4 * _depth).Append(line).Append('\n');

    public void Block(Action content)
    {
        Unmapped("{");
        Indented(content);
        Unmapped("}");
    }

    public void Indented(Action content)
    {
        _depth++;
        content();
        _depth--;
    }

    public override string ToString() => _text.ToString();

    // A directive has no escapes, so what would end it is replaced.
    private static string Quotable(string path) =>
        new([.. path.Select(letter => letter is '"' or '\u2028' or '\u2029' || char.IsControl(letter) ? '_' : letter)]);

    private void Map(SourceSpan? origin)
    {
        if (origin is { } span)
        {
            _text.Append("#line ").Append(span.Line.ToString(CultureInfo.InvariantCulture));
            _text.Append(span.File == _mappedFile ? "" : $" \"{Quotable(span.File.Path)}\"").Append('\n');
        }
        else if (_mappedFile is not null)
        {
            _text.Append("#line default\n");
        }

        _mappedFile = origin?.File;
    }
}
