using System.CommandLine;
using ModelDsl.Benchmarks.Measuring;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Geography;
using ModelDsl.Data.Output.Records;
using Probe = ModelDsl.Benchmarks.Measuring.Probe;

namespace ModelDsl.Benchmarks.Commands;

internal sealed class RasterCommand : BenchmarkCommand
{
    private const int TinySide = 4;
    private const double CellDegrees = 0.0002;

    private readonly Option<int> _side;

    public RasterCommand()
        : base("raster", "Compares the memory that loading a synthetic raster takes with the size of its values.") =>
        _side = AddCount("--side", "Cells along each side.", 4000);

    protected override void Measure(ParseResult arguments)
    {
        using var scratch = new ScratchFolder();
        var side = arguments.GetValue(_side);
        Report.ProbeTable();
        var ascii = Overhead("asc", sizeof(float), WriteAscii);
        var tiff = Overhead("tif", sizeof(double), WriteGeoTiff);

        Targets.Table();
        Targets.AtMost("ESRI ASCII: added peak memory / values at 4 bytes", ascii, 1.25);
        Targets.AtMost("GeoTIFF: added peak memory / values at 8 bytes", tiff, 1.25);

        // A tiny raster of the same format shows what the process takes anyway.
        double Overhead(string extension, int bytesPerValue, Action<string, int> write)
        {
            var tiny = Load(TinySide);
            return (Load(side) - tiny) / ((double)side * side * bytesPerValue);

            long Load(int cells)
            {
                var name = $"height-{cells}.{extension}";
                write(scratch.PathTo(name), cells);
                var probe = new Probe(ModelOn(name, area: $"height-{TinySide}.{extension}")) { Data = scratch.Root };
                return Report.ProbeLine($"{cells:N0} × {cells:N0}, .{extension}", probe.Measure(scratch)).PeakBytes;
            }
        }
    }

    /// <summary>The area comes from another file, so that the raster is read only as a layer.</summary>
    private static string ModelOn(string file, string area) => $$"""
        model Relief

        layer Land: geo from "{{area}}"
        layer Height: raster<m> from "{{file}}"

        var sampled = 0 m
        statistic sampled: m = sampled

        scenario Load {
          until 0
          init { sampled = Height.at(Land.randomPoint()) }
        }
        """;

    /// <summary>In quarters of a metre, which a 4-byte number holds exactly.</summary>
    private static double HeightAt(int column, int row) =>
        Math.Round(4 * (500 + 300 * Math.Sin(column / 170.0) * Math.Cos(row / 230.0))) / 4;

    private static void WriteAscii(string path, int side)
    {
        using var file = File.CreateText(path);
        file.WriteLine($"ncols {side}\nnrows {side}\nxllcorner 31\nyllcorner -25\ncellsize {CellDegrees:0.####}");
        for (var row = 0; row < side; row++)
        {
            file.WriteLine(string.Join(' ', Enumerable.Range(0, side).Select(column => HeightAt(column, row))));
        }
    }

    private static void WriteGeoTiff(string path, int side)
    {
        using var file = File.Create(path);
        var values = Enumerable.Range(0, side * side).Select(cell => HeightAt(cell % side, cell / side)).ToArray();
        var map = new Heatmap(default, CellSize: 20, side, side, values, new LocalProjection(new Vec(31, -25)));
        GeoTiffWriter.Write(file, map, unit: null);
    }
}
