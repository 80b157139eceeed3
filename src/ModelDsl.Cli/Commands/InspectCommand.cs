using System.CommandLine;
using System.Globalization;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Inspection;

namespace ModelDsl.Cli.Commands;

internal sealed class InspectCommand : MarsCommand
{
    private readonly Argument<string> _file;
    private readonly Option<string> _crs;
    private readonly Option<string> _band;
    private readonly Option<string> _dates;
    private readonly Option<string> _decimal;
    private readonly Option<string> _separator;
    private readonly Option<string> _encoding;
    private readonly Option<string> _entry;
    private readonly Option<bool> _json;

    public InspectCommand()
        : base("inspect", "Show what a data file holds, as a model would read it.")
    {
        _file = AddPath("FILE", "A table, a vector file or a raster, also in a zip or a folder.");
        _crs = AddOption("--crs", "EPSG", "The coordinate system, as in 32736, for a file that does not name it.");
        _band = AddOption("--band", "N", "The band of a raster. Default: 1.");
        _dates = AddOption("--dates", "FORMAT", "How dates are written, as in dd/MM/yyyy.");
        _decimal = AddOption("--decimal", "MARK", "The decimal mark: a point or a comma.");
        _separator = AddOption("--separator", "SIGN", "The sign between a table's columns; \\t for a tab.");
        _encoding = AddOption("--encoding", "NAME", "The encoding of the text, as in windows-1252.");
        _entry = AddOption("--entry", "NAME", "The file to take from a zip or a folder.");
        _json = AddJson();
    }

    public override ExitCode Execute(ParseResult parsed, Surroundings surroundings)
    {
        var source = new DataSource(parsed.GetValue(_file)!)
        {
            Crs = parsed.GetValue(_crs) is { } crs ? EpsgCode(crs) : null,
            Band = (int?)WholeNumber(parsed, _band, 1, ushort.MaxValue),
            Dates = parsed.GetValue(_dates),
            DecimalMark = parsed.GetValue(_decimal) is null or "." or ","
                ? parsed.GetValue(_decimal)
                : throw new UsageException($"--decimal takes '.' or ',', not '{parsed.GetValue(_decimal)}'."),
            Separator = parsed.GetValue(_separator)?.Replace("\\t", "\t", StringComparison.Ordinal),
            Encoding = parsed.GetValue(_encoding),
            Entry = parsed.GetValue(_entry),
        };
        var report = FileInspector.Inspect(source.Path, source);
        if (parsed.GetValue(_json))
        {
            surroundings.Terminal.PrintDocument(report.ToJson());
        }
        else
        {
            surroundings.Terminal.Print(report.ToText().TrimEnd());
        }

        return ExitCode.Done;
    }

    private static int EpsgCode(string text) =>
        int.TryParse(text.ToUpperInvariant().Replace("EPSG:", ""), CultureInfo.InvariantCulture, out var code) && code > 0
            ? code
            : throw new UsageException($"--crs takes an EPSG code, as in 4326 or EPSG:32736, not '{text}'.");
}
