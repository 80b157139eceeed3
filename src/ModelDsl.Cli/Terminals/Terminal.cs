using System.Globalization;
using System.Text;

namespace ModelDsl.Cli.Terminals;

/// <summary>Standard output, for results, and standard error, for all else.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    private readonly Lock _gate = new();
    private Action<string>? _overlay;

    public TextWriter Out => output;

    public TextWriter Error => error;

    public bool DrawsTables { get; init; }

    public bool DrawsProgress { get; init; }

    public static Terminal OfProcess()
    {
        var canDraw = Environment.GetEnvironmentVariable("TERM") != "dumb";
        return new Terminal(Console.Out, Console.Error)
        {
            DrawsTables = canDraw && !Console.IsOutputRedirected,
            DrawsProgress = canDraw && !Console.IsErrorRedirected,
        };
    }

    /// <summary>The text on one line, without the characters that could steer a terminal or reorder what it shows.</summary>
    public static string Harmless(string text)
    {
        var kept = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            if (character is '\t' or '\n' or '\u2028' or '\u2029')
            {
                kept.Append(' ');
            }
            else if (character is '\u200C' or '\u200D' // Some scripts need the two joiners.
                || char.GetUnicodeCategory(character) is not (UnicodeCategory.Control or UnicodeCategory.Format))
            {
                kept.Append(character);
            }
        }

        return kept.ToString();
    }

    public void Print(string lines) => output.WriteLine(HarmlessLines(lines));

    /// <summary>For JSON and diagrams, whose writers have escaped what they hold.</summary>
    public void PrintDocument(string document) => output.WriteLine(document.TrimEnd('\n'));

    public void Print(TextTable table)
    {
        if (DrawsTables)
        {
            DrawnTable.Draw(table, output);
        }
        else
        {
            Print(table.ToPlainText());
        }
    }

    public void Tell(string lines)
    {
        lock (_gate)
        {
            (_overlay ?? error.WriteLine)(HarmlessLines(lines));
        }
    }

    /// <summary>While a progress bar is on the screen, it takes the messages and prints them above itself.</summary>
    public void SetOverlay(Action<string>? overlay)
    {
        lock (_gate)
        {
            _overlay = overlay;
        }
    }

    private static string HarmlessLines(string lines) => string.Join(Environment.NewLine, lines.Split('\n').Select(Harmless));
}
