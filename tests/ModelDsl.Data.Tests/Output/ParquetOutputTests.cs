using ModelDsl.CompilerServices;
using ModelDsl.Data.Output.Records;
using Parquet;

namespace ModelDsl.Data.Tests.Output;

public sealed class ParquetOutputTests : OutputFixture
{
    private static OutputOptions AsParquet => new() { Format = OutputFormat.Parquet };

    [Fact]
    public async Task Each_kind_of_value_and_its_absence_reads_back()
    {
        var day = new DateTime(2010, 5, 6, 7, 8, 9, 10, 11, DateTimeKind.Utc);
        ColumnInfo[] columns =
            [new("n", ValueKind.Whole), new("f", ValueKind.Flag), new("d", ValueKind.Date), new("t", ValueKind.Text)];
        var record = ScriptedRecord.Agents("a", columns, _ => [[long.MinValue, true, day, "=Ö"], [null, null, null, null]]);
        new ScriptedModel(record) { Until = 0, Start = day.Date }.Run(Out, AsParquet);

        Assert.Equal([day.Date, day.Date], await Column<DateTime>("a.parquet", 1));
        Assert.Equal([long.MinValue, null], await Column<long>("a.parquet", 3));
        Assert.Equal([true, null], await Column<bool>("a.parquet", 4));
        Assert.Equal([day, null], await Column<DateTime>("a.parquet", 5));
        await using var reader = await ParquetReader.CreateAsync(Path.Combine(Out, "a.parquet"));
        var texts = new string?[2];
        await reader.OpenRowGroupReader(0).ReadAsync(reader.Schema.DataFields[6], texts.AsMemory());
        Assert.Equal(new[] { "=Ö", null }, texts);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(ParquetFile.GroupRows / 4)]
    [InlineData(ParquetFile.GroupRows / 2)]
    [InlineData(40_000)]
    public async Task The_parts_are_joined_in_order_into_one_file(int agents)
    {
        var record = ScriptedRecord.Agents(
            "a", [new("n", ValueKind.Whole), new("t", ValueKind.Text)], time => Enumerable.Range((int)time * agents, agents)
                .Select(n => new object?[] { n % 7 == 0 ? null : (long)n, n % 5 == 0 ? null : "x" }));
        var manifest = new ScriptedModel(record).Run(Out, AsParquet);
        Assert.Equal(
            Enumerable.Range(0, 4 * agents).Select(n => n % 7 == 0 ? null : (long?)n), await Column<long>("a.parquet", 2));
        Assert.Equal(manifest.Files.Select(file => file.Path).Append("manifest.json").Order(StringComparer.Ordinal), Listing());
        Assert.Empty(Directory.GetDirectories(Out));
    }

    [Fact]
    public async Task The_parts_are_readable_during_the_run()
    {
        var simulation = new ScriptedModel(Squares).Create();
        using var output = RunOutput.Create(simulation, Out, AsParquet);
        simulation.RunUntil(2);
        Eventually(() => Column<double>("squares.parts/000000.parquet", 1).Result.Count == 3);
        Assert.Equal([0, 1, 4], await Column<double>("squares.parts/000000.parquet", 1));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(25_000)]
    public async Task A_failed_run_leaves_a_file_of_whole_samples(int rows)
    {
        Assert.Throws<RunException>(() => new ScriptedModel(FailingAtTwo(rows)).Run(Out, AsParquet));
        Assert.Equal([.. Enumerable.Repeat(0.0, rows), .. Enumerable.Repeat(1.0, rows)], await Column<double>("herd.parquet", 0));
    }

    private Task<List<T?>> Column<T>(string name, int column)
        where T : struct => Task.Run(async () =>
        {
            await using var reader = await ParquetReader.CreateAsync(Path.Combine(Out, name));
            var all = new List<T?>();
            for (var index = 0; index < reader.RowGroupCount; index++)
            {
                using var group = reader.OpenRowGroupReader(index);
                Assert.InRange(group.RowCount, 1, ParquetFile.GroupRows);
                var cells = new T?[group.RowCount];
                await group.ReadAsync(reader.Schema.DataFields[column], cells.AsMemory());
                all.AddRange(cells);
            }

            return all;
        });
}
