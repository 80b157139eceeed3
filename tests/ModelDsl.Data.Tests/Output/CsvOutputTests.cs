using System.Globalization;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Output.Records;

namespace ModelDsl.Data.Tests.Output;

public sealed class CsvOutputTests : OutputFixture
{
    [Fact]
    public void A_record_has_a_row_for_each_time()
    {
        new ScriptedModel(Squares).Run(Out);
        Assert.Equal("time,squares\n0,0\n1,1\n2,4\n3,9\n", Read("squares.csv"));
        Assert.Equal("seed,time,wood\n1,3,2.5\n", Read("statistics.csv"));
        Assert.Equal(["births-deaths.csv", "manifest.json", "report.html", "squares.csv", "statistics.csv"], Listing());
    }

    [Fact]
    public void A_calendar_adds_the_date_and_a_column_of_that_name_gives_way()
    {
        var record = ScriptedRecord.Value("Date", _ => true, ValueKind.Flag) with { Hours = 0 };
        new ScriptedModel(record) { Start = new(2012, 2, 28, 22, 30, 0) }.Run(Out);
        Assert.Equal("time,date,Date_2\n3,2012-02-29T01:30:00,true\n", Read("Date.csv"));
    }

    [Fact]
    public void Numbers_read_back_exactly_in_any_culture()
    {
        double[] values = [0.1 + 0.2, -1e-320, double.MinValue, 1.0 / 3, double.NaN, double.NegativeInfinity];
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NegativeSign) = (",", "~");
        CultureInfo.CurrentCulture = commas;
        new ScriptedModel(ScriptedRecord.Value("x", time => values[(int)time])) { Until = values.Length - 1 }.Run(Out);
        var cells = Read("x.csv").Split('\n')[1..^1].Select(line => line.Split(',')[1]);
        Assert.Equal(values, cells.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)));
        Assert.DoesNotContain("~", Read("report.html"));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("-5", "'-5")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("\tx", "\"'\tx\"")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("say \"hi\",\nÖlifants 🐘", "\"say \"\"hi\"\",\nÖlifants 🐘\"")]
    [InlineData("", "\"\"")]
    [InlineData(null, "")]
    public void Text_stays_text(string? text, string cell)
    {
        new ScriptedModel(ScriptedRecord.Agents("a", [new("+n", ValueKind.Text)], _ => [[text]])) { Until = 0 }.Run(Out);
        Assert.Equal($"time,id,'+n\n0,1,{cell}\n", Read("a.csv"));
    }

    [Fact]
    public void Record_names_become_safe_and_distinct_file_names()
    {
        string[] names = ["trees", "Trees", "CON", "lpt1", "statistics", "Manifest", "../up", "größe", new('x', 300)];
        var manifest = new ScriptedModel([.. names.Select(name => ScriptedRecord.Value(name, _ => 1.0))]).Run(Out);
        string[] stems = ["trees", "Trees_2", "CON_", "lpt1_", "statistics_2", "Manifest_2", "___up", "größe", new('x', 60)];
        var files = manifest.Files.Where(file => file.Record is not null).ToList();
        Assert.Equal(stems.Select(stem => stem + ".csv"), files.Select(file => file.Path));
        Assert.All(files, file => Assert.StartsWith($"time,{file.Record}\n", Read(file.Path)));
    }

    [Fact]
    public void Samples_become_readable_while_the_run_rests()
    {
        var simulation = new ScriptedModel(Squares).Create();
        using var output = RunOutput.Create(simulation, Out);
        simulation.RunUntil(2);
        Eventually(() => Read("squares.csv") == "time,squares\n0,0\n1,1\n2,4\n");
        Assert.Equal("running", Stored.Status);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(20_000)]
    public void A_sample_that_fails_halfway_is_taken_back(int rows)
    {
        Assert.Throws<RunException>(() => new ScriptedModel(FailingAtTwo(rows)).Run(Out));
        Assert.Equal(1 + (2 * rows), Read("herd.csv").Count('\n'));
        Assert.EndsWith($"\n1,{rows},31,-24\n", Read("herd.csv"));
    }

    [Fact]
    public void A_full_disk_is_a_clear_error_and_leaves_whole_samples()
    {
        using var disk = new SmallDisk(capacity: 20);
        using var file = new CsvFile(new GrowingFile("out/a.csv", disk, []), ["time", "a"]);
        file.Add(0L, 10L);
        file.Flush();
        file.Add(1L, 1234567890L);
        Assert.StartsWith("out/a.csv: The disk is full.", Assert.Throws<DataException>(file.Flush).Message);
        Assert.Equal("time,a\n0,10\n"u8, disk.ToArray());
    }

    [LinuxFact]
    public void The_full_disk_of_the_system_is_recognised()
    {
        var device = new FileStream("/dev/full", FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        using var file = new CsvFile(new GrowingFile("a.csv", device, []), ["time"]);
        Assert.Contains("The disk is full", Assert.Throws<DataException>(file.Flush).Message);
    }

    [Fact]
    public void Deaths_are_listed_by_cause()
    {
        var deaths = new Dictionary<string, long> { [""] = 1, ["pushed over"] = 2 };
        LivesFile.Write(Data.Output.OutputFolder.Open(Out, false, []), [new("Marula", 10, 7, deaths)]);
        Assert.Equal(
            "type,event,cause,count\nMarula,born,,10\nMarula,died,,1\nMarula,died,pushed over,2\nMarula,alive,,7\n",
            Read("births-deaths.csv"));
    }

    private sealed class SmallDisk(int capacity) : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            var room = Math.Min(count, capacity - (int)Position);
            base.Write(buffer, offset, room);
            if (room < count)
            {
                throw new IOException("No space left on device", 28);
            }
        }
    }
}
