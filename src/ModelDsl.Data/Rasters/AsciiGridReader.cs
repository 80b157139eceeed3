using System.Numerics;
using System.Text;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Files;
using static System.FormattableString;

namespace ModelDsl.Data.Rasters;

/// <summary>Reads an ESRI ASCII grid.</summary>
internal sealed class AsciiGridReader
{
    private static readonly string[] Keys =
        ["ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"];

    private readonly DataFile file;
    private readonly GridTokens tokens;
    private readonly Dictionary<string, double> header = [];
    private readonly GridGeometry geometry;
    private readonly double noData;
    private bool hasToken;

    private AsciiGridReader(DataFile file, TextReader text)
    {
        (this.file, tokens) = (file, new GridTokens(text));
        ReadHeader();
        geometry = ReadGeometry();

        // The format's own default.
        noData = header.GetValueOrDefault("nodata_value", -9999);
    }

    public static bool Fits(byte[] head) => Encoding.Latin1.GetString(head).Replace("\0", "").ToLowerInvariant() is var start
        && start.Contains("ncols") && start.Contains("nrows") && start.Contains("xllc");

    public static Grid Read(DataFile file, DataSource options)
    {
        if (options.Band is not (null or 1))
        {
            throw file.Fault(Invariant($"There is no band {options.Band}: an ASCII grid has one."));
        }

        // Floats halve the memory but must lose nothing. A first pass ends at the first value that needs more.
        var needsDoubles = TextDecoding.Read(file, options.Encoding, text => new AsciiGridReader(file, text).NeedsDoubles());
        return TextDecoding.Read(file, options.Encoding, text =>
        {
            var reader = new AsciiGridReader(file, text);
            return needsDoubles ? reader.ReadCells<double>() : reader.ReadCells<float>();
        });
    }

    private void ReadHeader()
    {
        while ((hasToken = tokens.MoveNext()) && !tokens.TryNumber(out _))
        {
            var word = tokens.Current.ToString();
            var key = word.ToLowerInvariant().Replace("centre", "center") switch
            {
                "nodata" => "nodata_value",
                var other => other,
            };
            if (!Keys.Contains(key))
            {
                throw Fault(
                    $"{Spelling.Quote(word)} is neither a number nor a key of an ASCII grid's header, such as ncols."
                    + Spelling.Suggest(key, Keys));
            }

            if (!tokens.MoveNext() || !tokens.TryNumber(out var value) || (double.IsNaN(value) && key != "nodata_value"))
            {
                throw Fault($"{word} must be followed by a number.");
            }

            if ((key is "ncols" or "nrows" && !(double.IsInteger(value) && value >= 1))
                || (key is "cellsize" or "dx" or "dy" && value <= 0))
            {
                throw Fault($"{word} must be a {(key[0] == 'n' ? "whole " : "")}number above zero.");
            }

            if (!header.TryAdd(key, value))
            {
                throw Fault($"{word} is given twice.");
            }
        }
    }

    private GridGeometry ReadGeometry()
    {
        var (columns, rows) = (Need("ncols"), Need("nrows"));
        var (dx, dy) = (Need("cellsize", "dx"), Need("cellsize", "dy"));
        var west = Need("xllcorner", "xllcenter") - (header.ContainsKey("xllcorner") ? 0 : dx / 2);
        var south = Need("yllcorner", "yllcenter") - (header.ContainsKey("yllcorner") ? 0 : dy / 2);
        if (columns * rows > file.Length / 2 + 1)
        {
            throw file.Fault(
                Invariant($"The header promises {columns} by {rows} cells, more than the file can hold. Is it cut short?"), 1);
        }

        Grid.CheckSize(file, (long)columns, (long)rows, sizeof(double));
        return new((int)columns, (int)rows, new(west, south + rows * dy), new(dx, 0), new(0, -dy));
    }

    private double Need(params string[] keys) => keys.FirstOrDefault(header.ContainsKey) is { } key
        ? header[key]
        : throw file.Fault($"The header of the ASCII grid lacks {keys[0]}.", tokens.Line);

    private bool NeedsDoubles()
    {
        for (var i = 0; i < geometry.Count; i++)
        {
            if (Next(i) is var value && (float)value != value && !double.IsNaN(value))
            {
                return true;
            }
        }

        return false;
    }

    private Grid ReadCells<T>()
        where T : struct, INumberBase<T>
    {
        var values = new T[geometry.Count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = T.CreateTruncating(Next(i));
        }

        return hasToken && (!tokens.IsPadding || tokens.MoveNext())
            ? throw Fault(
                Invariant($"There are more values than the {geometry.Columns} by {geometry.Rows} that the header promises."))
            : new Grid(file, geometry, new CellValues<T>(values)) { NoData = header.ContainsKey("nodata_value") ? noData : null };
    }

    private double Next(int index)
    {
        if (!hasToken)
        {
            throw Fault(Invariant($"The file ends after {index} of its {geometry.Count} values. Is it cut short?"));
        }

        if (!tokens.TryNumber(out var value))
        {
            throw Fault($"{Spelling.Quote(tokens.Current.ToString())} is not a number.");
        }

        hasToken = tokens.MoveNext();

        // A float, such as -9999.9 or the lowest one, is often written with other digits in the header than in the cells.
        var isMarker = value == noData || (Math.Abs(noData) > 1e30
            ? Math.Abs(value / noData - 1) < 1e-5
            : (float)value == (float)noData && !double.IsInteger(noData));
        return isMarker ? double.NaN : value;
    }

    private DataException Fault(string cause) => file.Fault(cause, tokens.Line, tokens.Column);
}
