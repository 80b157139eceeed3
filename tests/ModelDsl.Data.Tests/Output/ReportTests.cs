using System.Text.RegularExpressions;
using CsCheck;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Output.Report;

namespace ModelDsl.Data.Tests.Output;

public sealed class ReportTests : OutputFixture
{
    [Fact]
    public void Text_stays_text_and_nothing_is_fetched()
    {
        const string Hostile = "\"><script>{0}</script>";
        new ScriptedModel(
            ScriptedRecord.Value(Hostile, time => time, unit: Hostile),
            ScriptedRecord.Agents("a", [.. Degrees, new(Hostile, ValueKind.Text)], _ => [[1.0, 2.0, Hostile], [2.0, 3.0, "b"]]),
            ScriptedRecord.Agents("b", [new(Hostile, ValueKind.Text)], _ => [[Hostile]]))
        {
            Name = Hostile,
            Statistics = [(new("s", Hostile, Hostile), Hostile)],
            OpenData = data => data.Report.For(Hostile, Hostile).Warn($"{Hostile}"),
        }.Run(Out);
        var page = Read("report.html");
        Assert.Contains("<h1>&quot;&gt;&lt;script&gt;{0}&lt;/script&gt;</h1>", page);
        Assert.Contains("Warnings about the data", page);
        Assert.DoesNotMatch("<script|https?:|src=|url\\(", page);
    }

    [Fact]
    public void The_page_stays_small_however_much_is_recorded()
    {
        var plane = new PlaneSpace("Field");
        plane.Open(300, 300, wraps: false, 0);
        var random = new Random(1);
        ColumnInfo[] position = [new("x", ValueKind.Real, null, Coordinate.X), new("y", ValueKind.Real, null, Coordinate.Y)];
        new ScriptedModel(
            ScriptedRecord.Value("noise", _ => random.NextDouble()),
            ScriptedRecord.Histogram("sizes", 1, _ => [0, 50_000]) with { Hours = 50_000 },
            ScriptedRecord.Agents("crowd", position, _ => Places().Select(at => new object?[] { at.X, at.Y })) with { Hours = 0 },
            ScriptedRecord.Heat("heat", plane, 1, _ => Places().Select(at => (at, 1.0))) with { Hours = 4000 })
        { Until = 100_000 }.Run(Out);
        var page = Read("report.html");
        Assert.InRange(page.Length, 0, 1_000_000);
        Assert.Equal(
            ["time 0 h", "time 32,000 h", "time 64,000 h", "time 96,000 h", "time 100,000 h"],
            Regex.Matches(page, "<figcaption>(.*?)<").Select(match => match.Groups[1].Value));

        IEnumerable<Vec> Places() =>
            Enumerable.Range(0, 50_000).Select(_ => new Vec(random.NextDouble(), random.NextDouble()) * 300);
    }

    [Fact]
    public void Thinning_keeps_the_ends_the_peaks_and_the_gaps()
    {
        var trace = new Trace();
        for (var time = 0; time <= 1_000_000; time++)
        {
            trace.Add(time, time switch { 123_457 => 9, 765_431 => -9, > 500_000 and < 510_000 => null, _ => Math.Sin(time) });
        }

        var points = trace.Points.ToList();
        Assert.InRange(points.Count, 500, 1026);
        Assert.Subset(
            points.ToHashSet(),
            new HashSet<Vec?> { new(0, 0), new(123_457, 9), new(765_431, -9), null, new(1e6, Math.Sin(1e6)) });
        Assert.Equal(points.OfType<Vec>().OrderBy(point => point.X), points.OfType<Vec>());
    }

    [Fact]
    public void An_axis_covers_any_values_with_a_few_distinct_ticks()
    {
        var value = Gen.Double.Where(number => Shown.Drawable(number) is not null);
        Gen.Select(value, value, Gen.Int[0, 20].Select(digits => Math.Pow(10, -digits)), Gen.Bool).Sample((a, b, share, widen) =>
        {
            b = a + ((b - a) * share);
            var axis = Axis.Over("", Math.Min(a, b), Math.Max(a, b), widen);
            Assert.All(new[] { a, b }, end => Assert.InRange(axis.Percent(end), -0.1, 100.1));
            Assert.InRange(axis.Ticks.Count, 2, 8);
            Assert.Distinct(axis.Ticks.Select(tick => tick.Label));
        }, iter: 2000);
    }

    [Theory]
    [InlineData(1, "0|5|10|15|20")]
    [InlineData(30, "31 Jan|8 Feb|16 Feb|24 Feb")]
    [InlineData(365, "Apr 2010|Jul 2010|Oct 2010|Jan 2011")]
    [InlineData(36500, "2020|2040|2060|2080|2100")]
    public void Time_is_labelled_by_the_calendar(int days, string labels)
    {
        var start = new DateTime(2010, 1, 31);
        var axis = Axis.OverTime(new(0, start), new(days * 24, start.AddDays(days)), "h");
        Assert.Equal(labels, string.Join('|', axis.Ticks.Select(tick => tick.Label)));
    }

    [Fact]
    public void Empty_flat_and_infinite_records_draw_without_stray_numbers()
    {
        var plane = new PlaneSpace("Field");
        plane.Open(2, 1, wraps: false, 0);
        new ScriptedModel(
            ScriptedRecord.Value("flat", _ => 0.0), ScriptedRecord.Value("none", _ => null),
            ScriptedRecord.Value("wild", time => time == 1 ? double.PositiveInfinity : time == 2 ? double.NaN : -1.0),
            ScriptedRecord.Histogram("empty", 1, _ => []), ScriptedRecord.Histogram("gone", 1, time => time == 0 ? [1] : []),
            ScriptedRecord.Agents("nobody", Degrees, _ => []), ScriptedRecord.Agents("one", Degrees, _ => [[180.0, 0.0]]),
            ScriptedRecord.Heat("cold", plane, 1, _ => []),
            ScriptedRecord.Heat("hot", plane, 1, _ => [(default, double.NaN)])).Run(Out);
        Assert.DoesNotMatch("NaN|Infinity", Read("report.html"));
        Assert.Equal(3, Regex.Count(Read("report.html"), "class=\"plot\""));
    }
}
