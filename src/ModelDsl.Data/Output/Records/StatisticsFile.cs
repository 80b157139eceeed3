using ModelDsl.CompilerServices;

namespace ModelDsl.Data.Output.Records;

/// <summary>The final statistics, with a row for each run.</summary>
internal sealed class StatisticsFile(OutputFolder folder, ModelInfo model) : IDisposable
{
    public const string Name = "statistics.csv";

    private readonly CsvFile file = CsvFile.Create(folder.PathTo(Name), Describe(model).Columns!.Select(column => column.Name));

    public static OutputFile Describe(ModelInfo model)
    {
        var names = new Names("seed", "time");
        return new(Name, "statistics", Columns:
        [
            new("seed", "int"), new("time", "real", model.TimeUnit),
            .. model.Statistics.Select(statistic => new OutputColumn(names.Take(statistic.Name), Unit: statistic.Unit)),
        ]);
    }

    public void Add(long seed, double time, IReadOnlyList<Statistic> values)
    {
        file.Add([seed, time, .. values.Select(statistic => statistic.Value)]);
        file.Flush();
    }

    public void Dispose() => file.Dispose();
}
