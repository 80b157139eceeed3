using ModelDsl.Cli.Cluster;
using ModelDsl.Cluster.Files;
using ModelDsl.Cluster.Tests.Support;
using ModelDsl.Cluster.Wire;

namespace ModelDsl.Cluster.Tests;

public sealed class DataTransferTests : IDisposable
{
    private const string Grid = "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n5\n";

    private readonly TempFolder _folder = new();
    private readonly FileMirror _mirror = new();

    [Fact]
    public void A_shapefile_brings_its_side_files_in_any_letter_case_and_nothing_else()
    {
        Array.ForEach(["w.shp", "w.shx", "W.DBF", "w.prj", "w.cpg", "w.mars", "other.dbf"], name => _folder.Write(name, ""));

        Assert.Equal(["W.DBF", "w.cpg", "w.prj", "w.shp", "w.shx"], PartsOf("W.shp"));
    }

    [Fact]
    public void A_TIFF_brings_its_mask_and_its_notes()
    {
        Array.ForEach(["a.tif", "a.tif.aux.xml", "a.tif.msk", "a.tifw", "b.tif.msk"], name => _folder.Write(name, ""));

        Assert.Equal(["a.tif", "a.tif.aux.xml", "a.tif.msk", "a.tifw"], PartsOf("a.tif"));
    }

    [Fact]
    public void An_index_brings_the_rasters_that_it_names()
    {
        Array.ForEach(["rain/a.asc", "b.asc", "b.prj", "rain/unnamed.asc"], name => _folder.Write(name, Grid));
        _folder.Write("rain/index.csv", "date,file\n2010-01-01,a.asc\n2010-02-01,../b.asc\n");

        Assert.Equal(["b.asc", "b.prj", "rain/a.asc", "rain/index.csv"], PartsOf("rain/index.csv"));
        Assert.Equal(["b.asc", "b.prj", "rain/a.asc", "rain/index.csv", "rain/unnamed.asc"], PartsOf("rain"));
    }

    [Fact]
    public void An_index_with_absolute_paths_is_refused_since_a_worker_would_look_on_its_own_disk()
    {
        _folder.Write("index.csv", $"date,file\n2010-01-01,{_folder.Write("a.asc", Grid)}\n");

        Assert.Contains("relative to this index", Assert.Throws<DataException>(() => PartsOf("index.csv")).Message);
    }

    [Theory]
    [InlineData("/data/../../x")]
    [InlineData(@"C:\data\..\..\..\x")]
    [InlineData("/data/.. /x")]
    public void No_name_leads_out_of_a_workers_folder(string name) => Assert.Throws<DataException>(() => _mirror.PathOf(name));

    [Fact]
    public void A_file_is_fetched_once_and_refused_if_its_hash_differs()
    {
        var listed = new ListedFile("/data/a.csv", FileOffer.HashOf(_folder.Write("a.csv", [1, 2])));

        Assert.Throws<DataException>(() => _mirror.Fetch(listed, offset => offset == 0 ? [1, 3] : []));
        _mirror.Fetch(listed, offset => offset < 2 ? [(byte)(offset + 1)] : []);
        _mirror.Fetch(listed, _ => throw new InvalidOperationException("It is fetched again."));

        Assert.Equal([1, 2], File.ReadAllBytes(_mirror.PathOf(listed.Name)));
    }

    [LinuxFact, System.Runtime.Versioning.SupportedOSPlatform("linux")]
    public void A_workers_folder_is_private_and_goes_with_it()
    {
        var root = _mirror.PathOf("/");

        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute, File.GetUnixFileMode(root));
        _mirror.Dispose();
        Assert.False(Path.Exists(root));
    }

    public void Dispose()
    {
        _mirror.Dispose();
        _folder.Dispose();
    }

    private List<string> PartsOf(string path) =>
    [
        .. DataParts.Of(_folder.PathTo(path)).Files.Select(file => Path.GetRelativePath(_folder.Root, file).Replace('\\', '/'))
            .Distinct().Order(StringComparer.Ordinal),
    ];
}
