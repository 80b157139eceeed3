using System.Globalization;
using System.Text.RegularExpressions;
using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Syntax;

internal static class TextEscapes
{
    private static readonly Regex Escape = new(@"\\(?:u\{(?<code>[0-9A-Fa-f]{1,6})\}|[\uD800-\uDBFF]?.)");

    /// <summary>The value of a text in quotes.</summary>
    public static string Resolve(SourceSpan quoted, SyntaxReporter reporter)
    {
        var content = new SourceSpan(quoted.File, quoted.Start + 1, quoted.Length - 2);
        return Escape.Replace(content.Text, escape =>
        {
            var meaning = Meaning(escape);
            if (meaning is null)
            {
                reporter.Report(SyntaxDiagnostics.UnknownEscape(new(quoted.File, content.Start + escape.Index, escape.Length)));
            }

            return meaning ?? escape.Value;
        });
    }

    private static string? Meaning(Match escape)
    {
        if (escape.Groups["code"] is { Success: true } digits)
        {
            var code = int.Parse(digits.Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
            return code is > 0x10FFFF or (>= 0xD800 and <= 0xDFFF) ? null : char.ConvertFromUtf32(code);
        }

        return escape.Value[1] switch { '"' => "\"", '\\' => "\\", 'n' => "\n", 't' => "\t", _ => null };
    }
}
