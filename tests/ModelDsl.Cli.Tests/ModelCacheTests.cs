using ModelDsl.Cli.Loading;

namespace ModelDsl.Cli.Tests;

public sealed class ModelCacheTests : IDisposable
{
    private static readonly ModelImage Image = new(new byte[1000], "a warning", HasCSharp: true, ["A", "B"]);
    private readonly TempFolder _temp = new();

    private string Folder => _temp.PathTo("cache");

    public void Dispose() => _temp.Dispose();

    [Fact]
    public void The_key_covers_texts_paths_CSharp_and_the_lowering()
    {
        ModelSource a = new("a.mars", "model A"), b = new("b.cs", "");
        string[] keys =
        [
            ModelCache.KeyOf([a], [], true), ModelCache.KeyOf([a], [], false), ModelCache.KeyOf([a], [b], true),
            ModelCache.KeyOf([a, b], [], true), ModelCache.KeyOf([a with { Text = "model B" }], [], true),
            ModelCache.KeyOf([a with { Path = "b.mars" }], [], true),
        ];

        Assert.Distinct(keys);
        Assert.Equal(keys[0], ModelCache.KeyOf([a with { }], [], true));
    }

    [Fact]
    public void A_damaged_entry_is_a_miss()
    {
        var cache = new ModelCache(Folder);
        cache.Write("k", Image);
        Assert.Equivalent(Image, cache.Read("k"), strict: true);

        var path = Assert.Single(Directory.GetFiles(Folder));
        var sound = File.ReadAllBytes(path);
        foreach (var damaged in new[] { [], sound[..^1], [.. sound[..500], 1, .. sound[501..]] })
        {
            File.WriteAllBytes(path, damaged);
            Assert.Null(cache.Read("k"));
        }
    }

    [Fact]
    public void A_folder_that_cannot_be_made_only_costs_time()
    {
        var cache = new ModelCache(Path.Combine(_temp.Write("file", ""), "cache"));

        cache.Write("k", Image);

        Assert.Null(cache.Read("k"));
    }

    [Fact]
    public void The_entries_unused_for_longest_go_first()
    {
        var cache = new ModelCache(Folder) { MostBytes = 2500 };
        foreach (var (key, year) in new[] { ("used", 2001), ("idle", 2002) })
        {
            cache.Write(key, Image);
            File.SetLastWriteTimeUtc(
                Directory.GetFiles(Folder, key + "*")[0], new DateTime(year, 1, 1, 0, 0, 0, DateTimeKind.Utc));
        }

        cache.Read("used");
        cache.Write("new", Image);

        Assert.Equal(["new", "used"], Directory.GetFiles(Folder).Select(Path.GetFileNameWithoutExtension).Order());
    }

    [Fact]
    public void Writers_of_one_key_leave_one_sound_entry()
    {
        Parallel.For(0, 40, _ => new ModelCache(Folder).Write("k", Image));

        Assert.Single(Directory.GetFiles(Folder));
        Assert.NotNull(new ModelCache(Folder).Read("k"));
    }

    [UnixFact]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void The_cache_is_private_and_is_not_trusted_once_anyone_can_write_to_it()
    {
        var cache = new ModelCache(Folder);
        cache.Write("k", Image);
        Assert.Equal((UnixFileMode)0b111_000_000, File.GetUnixFileMode(Folder));
        Assert.Equal((UnixFileMode)0b110_000_000, File.GetUnixFileMode(Directory.GetFiles(Folder)[0]));

        File.SetUnixFileMode(Folder, (UnixFileMode)0b111_111_111);
        Assert.Null(cache.Read("k"));
    }

    [Fact]
    public void A_model_from_the_cache_runs_and_has_its_warnings()
    {
        const string Text = "model A\nparam unused = 1\nstatistic answer = 6 * 7\n";
        var loader = new ModelLoader { Cache = new ModelCache(Folder) };
        var fresh = loader.Load(Text);
        var key = ModelCache.KeyOf([new("model.mars", Text)], [], optimises: true);
        loader.Cache.Write(key, loader.Cache.Read(key)! with { Warnings = fresh.Warnings + " again" });

        var cached = loader.Load(Text);

        Assert.Contains("warning MARS", fresh.Warnings);
        Assert.Equal(fresh.Warnings + " again", cached.Warnings);
        Assert.Equal(42L, cached.Create().ReadStatistic("answer").Value);
    }
}
