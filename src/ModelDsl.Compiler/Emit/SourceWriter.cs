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

    // The line of the model that the C# compiler will take the next line for.
    private int _mappedLine;

    public static bool CanEndLine(char letter) => letter is '\u2028' or '\u2029' || char.IsControl(letter);

    public void Line() => Unmapped("");

    public void Line(string line, SourceSpan? origin = null)
    {
        Map(origin);
        Unmapped(line);
    }

    /// <summary>For a line that no error or stack trace can point at.</summary>
    public void Unmapped(string line)
    {
        _text.Append(' ', line.Length == 0 ? 0 : 4 * _depth).Append(line).Append('\n');
        _mappedLine++;
    }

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
        new([.. path.Select(letter => letter == '"' || CanEndLine(letter) ? '_' : letter)]);

    private void Map(SourceSpan? origin)
    {
        if (origin is { } span && (span.File, span.Line) != (_mappedFile, _mappedLine))
        {
            var path = span.File == _mappedFile ? "" : $" \"{Quotable(span.File.Path)}\"";
            Unmapped($"#line {span.Line.ToString(CultureInfo.InvariantCulture)}{path}");
            _mappedLine = span.Line;
        }
        else if (origin is null && _mappedFile is not null)
        {
            Unmapped("#line default");
        }

        _mappedFile = origin?.File;
    }
}
