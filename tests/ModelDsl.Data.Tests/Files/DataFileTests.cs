using System.Text;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Files;

namespace ModelDsl.Data.Tests.Files;

public sealed class DataFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_path_is_found_in_any_letter_case_and_with_backslashes()
    {
        folder.Write("Data/Trees.CSV", "oak");
        Assert.Equal("oak", DataFile.Find(folder.PathTo("data\\trees.csv")).ReadAllText());
    }

    [Theory]
    [InlineData("waether.csv", "Did you mean \"weather.csv\"?")]
    [InlineData("weather.xlsx", "Did you mean \"weather.csv\"?")]
    [InlineData("maps/weather.csv", "neither does the folder")]
    public void A_missing_file_gets_a_hint(string path, string hint)
    {
        folder.Write("weather.csv", "");
        Assert.Contains(hint, Assert.Throws<DataException>(() => DataFile.Find(folder.PathTo(path))).Message);
    }

    [Fact]
    public void A_zip_gives_its_one_fitting_entry_and_that_entrys_siblings()
    {
        var zip = folder.WriteZip("a.zip", ("in/b.csv", "table"), ("in/B.PRJ", "system"), ("__MACOSX/in/._b.csv", "litter"));
        var file = DataFile.Resolve(new DataSource(zip), "table", ".csv");
        Assert.Equal(("table", "system"), (file.ReadAllText(), file.Sibling(".prj")!.ReadAllText()));
    }

    [Fact]
    public void Among_several_entries_one_must_be_named()
    {
        var source = new DataSource(folder.WriteZip("a.zip", ("in/a.csv", "1"), ("in/b.csv", "2")));
        Assert.Contains(
            "entry: \"in/a.csv\"", Assert.Throws<DataException>(() => DataFile.Resolve(source, "table", ".csv")).Message);
        Assert.Equal("2", DataFile.Resolve(source with { Entry = "B.csv" }, "table", ".csv").ReadAllText());
    }

    [Fact]
    public void A_zip_that_is_cut_short_is_refused()
    {
        var path = folder.Write("b.zip", File.ReadAllBytes(folder.WriteZip("a.zip", ("a.csv", "1")))[..^30]);
        Assert.Contains("damaged or cut short", Assert.Throws<DataException>(() => DataFile.Find(path).Entries()).Message);
    }

    [Fact]
    public void An_entry_whose_bytes_have_changed_is_refused()
    {
        var bytes = File.ReadAllBytes(folder.WriteZip("a.zip", ("a.csv", "n\n12345\n")));
        bytes[bytes.AsSpan().IndexOf("12345"u8)] = (byte)'9';
        var file = DataFile.Resolve(new DataSource(folder.Write("b.zip", bytes)), "table", ".csv");
        Assert.Contains("damaged", Assert.Throws<DataException>(() => file.ReadAllText()).Message);
    }

    [Fact]
    public void An_entry_that_claims_an_impossible_size_is_not_unpacked()
    {
        var bytes = File.ReadAllBytes(folder.WriteZip("a.zip", ("a.csv", "1")));
        BitConverter.TryWriteBytes(bytes.AsSpan(bytes.AsSpan().IndexOf("PK\u0001\u0002"u8) + 24), 2_000_000_000);
        var file = DataFile.Resolve(new DataSource(folder.Write("b.zip", bytes)), "table", ".csv");
        Assert.Contains("too large to unpack", Assert.Throws<DataException>(file.ReadAllBytes).Message);
    }

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Text_is_the_same_in_each_usual_encoding(string name, bool withMark)
    {
        const string Text = "Größe (°C);price\nÑandú;3 €\n";
        var encoding = TextDecoding.Named(name)!;
        var path = folder.Write("a.csv", [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text)]);
        Assert.Equal(Text, DataFile.Find(path).ReadAllText());
    }

    [Fact]
    public void Another_code_page_must_be_named()
    {
        var file = DataFile.Find(folder.Write("a.csv", TextDecoding.Named("cp1251")!.GetBytes("name\nБерёза")));
        Assert.Matches(@"a\.csv\(2\).*with encoding", Assert.Throws<DataException>(() => file.ReadAllText()).Message);
        Assert.Equal("name\nБерёза", file.ReadAllText("windows-1251"));
    }

    [Fact]
    public void One_bad_byte_does_not_garble_the_rest_of_a_file()
    {
        var file = DataFile.Find(folder.Write("a.csv", [.. Encoding.UTF8.GetBytes("Müller\nÑandú\ncaf"), 0xE9, 10]));
        Assert.Contains("a.csv(3)", Assert.Throws<DataException>(() => file.ReadAllText()).Message);
    }
}
