using System.Security.Cryptography;
using ModelDsl.Cli.Reports;
using ModelDsl.Compiler.Semantics;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Output;
using ModelDsl.Data.Tables;
using ModelDsl.Experiments;

namespace ModelDsl.Cli.Experimenting;

/// <summary>Reads the table that a calibration is to match, in the model's units.</summary>
internal sealed class ExperimentTargets
{
    private readonly ExperimentObservations _wanted;
    private readonly Simulation _simulation;
    private readonly Table _table;

    /// <param name="simulation">A run that has been set up, for its clock.</param>
    public ExperimentTargets(ExperimentObservations wanted, Simulation simulation)
    {
        (_wanted, _simulation) = (wanted, simulation);
        var folder = simulation.Engine.Options.DataDirectory ?? Path.GetDirectoryName(simulation.Info.Files[0]) ?? "";
        _table = Table.Read(new DataSource(Path.Combine(folder, (string)((BoundLiteral)wanted.File.Path).Value!))
        {
            Dates = Option("dates"),
            DecimalMark = Option("decimal"),
            Separator = Option("separator"),
            Encoding = Option("encoding"),
            Entry = Option("entry"),
            Wanted = [.. wanted.Targets.Select(target => target.Column ?? target.Name)],
        });

        string? Option(string name) => wanted.File.Options.GetValueOrDefault(name) as string;
    }

    public InputFile File =>
        new("observations", _table.File.Name, Sha256: Convert.ToHexStringLower(_table.File.Read(SHA256.HashData)));

    public List<Target> Read()
    {
        var times = _wanted.Time is null ? null : ReadTimes(_wanted.Time);
        var targets = new List<Target>();
        foreach (var wanted in _wanted.Targets.Where(wanted => wanted.IsRequired || _table.IndexOf(wanted.Name) >= 0))
        {
            var values = ReadNumbers(wanted);
            var rows = Enumerable.Range(0, values.Length).Where(row => double.IsFinite(values[row]))
                .OrderBy(row => times?[row]).ToArray();
            if (rows.Length == 0)
            {
                throw _table.File.Fault($"The column for {wanted.Name} has no value to calibrate against.");
            }

            targets.Add(new(
                wanted.Name,
                ExperimentPlanner.NameOf(wanted.Declared),
                Array.ConvertAll(rows, row => values[row]),
                times is null ? null : Array.ConvertAll(rows, row => times[row])));
        }

        if (targets.Count == 0)
        {
            throw _table.File.Fault(
                $"No column is named like a statistic. The columns are {string.Join(", ", _table.Columns)}, and the statistics "
                + $"{string.Join(", ", _wanted.Targets.Select(wanted => wanted.Name))}. To fit a record over time, "
                + "write its name after 'calibrate'.",
                _table.HeaderLine);
        }

        if (_table.UnusedColumns.Except(["seed", "time", "date"]).ToList() is [_, ..] unused)
        {
            Warn($"The calibration does not use these columns: {string.Join(", ", unused)}.");
        }

        return targets;
    }

    private double[] ReadNumbers(ObservedColumn wanted)
    {
        var request = new ColumnRequest(wanted.Name, ColumnType.Real)
        {
            Column = wanted.Column,
            Numerator = wanted.Written == wanted.Declared ? 1 : wanted.Written.Numerator * wanted.Declared.Denominator,
            Denominator = wanted.Written == wanted.Declared ? 1 : wanted.Written.Denominator * wanted.Declared.Numerator,
            Unit = ExperimentPlanner.NameOf(wanted.Written),
            AllowEmpty = true,
        };
        var column = _table.Column(request);
        if (MissingCodes.Doubt(request, column, _table.PlaceOf) is { } doubt)
        {
            Warn(doubt);
        }

        return column.Reals;
    }

    private void Warn(string warning) => _simulation.Engine.Options.OnWarning?.Invoke($"{_table.File.Name}: {warning}");

    private double[] ReadTimes(ObservedColumn wanted)
    {
        var (clock, unit) = (_simulation.Engine.Clock, _simulation.Info.TimeUnit);
        var times = clock.Start is not null && wanted.Column is null && _table.Dates() is { } dates
            ? Array.ConvertAll(dates, date => clock.UnitsOf(clock.GranuleOf(date)))
            : ReadNumbers(wanted);
        var end = _simulation.Engine.Until is { } until ? clock.UnitsOf(until) : double.PositiveInfinity;
        var row = Array.FindIndex(times, time => !(time >= 0 && time <= end * (1 + 1e-12)));
        return row < 0 ? times : throw _table.Fault(row, double.IsNaN(times[row])
            ? "This row has no time."
            : $"The time {Display.WithUnit(times[row], unit)} is outside the run, "
                + $"which lasts from 0 to {Display.WithUnit(end, unit)}.");
    }
}
