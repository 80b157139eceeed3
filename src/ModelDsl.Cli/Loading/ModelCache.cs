using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Security.Cryptography;

namespace ModelDsl.Cli.Loading;

/// <summary>
/// Compiled models on the disk, one file each, named after all that they depend on. Any number of processes may share
/// the folder. Whatever goes wrong with it only costs a compilation.
/// </summary>
internal sealed class ModelCache(string folder)
{
    private const int FormatVersion = 1;
    private const string Extension = ".marsbin";
    private const UnixFileMode ReadWrite = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private static readonly string[] ProductFiles =
        ["mars.dll", "ModelDsl.Compiler.dll", "ModelDsl.Runtime.dll", "ModelDsl.Data.dll", "ModelDsl.Generators.dll"];

    /// <summary>Past this, the entries that have gone unused the longest are deleted.</summary>
    public long MostBytes { get; init; } = 128_000_000;

    /// <summary>Whether it is the one that another <c>mars</c> process would use.</summary>
    public bool IsUsers { get; private init; }

    /// <summary>Null if the user has no home folder.</summary>
    public static ModelCache? OfUser()
    {
        if (Environment.GetEnvironmentVariable("MARS_CACHE_DIR") is { Length: > 0 } chosen)
        {
            return new ModelCache(chosen) { IsUsers = true };
        }

        var root = OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is ['/', ..] xdg ? xdg
            : Path.Combine(
                Environment.GetFolderPath(Environment.SpecialFolder.UserProfile),
                OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache");
        return Path.IsPathRooted(root) ? new ModelCache(Path.Combine(root, "mars")) { IsUsers = true } : null;
    }

    public static string KeyOf(
        IReadOnlyList<ModelSource> sources, IReadOnlyList<ModelSource> csharp, bool optimises, bool profiles = false)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        writer.Write(FormatVersion);
        writer.Write(Environment.Version.ToString());
        Array.ForEach(ProductFiles, file => writer.Write(BuildOf(file).ToByteArray()));
        writer.Write(optimises);
        writer.Write(profiles);
        writer.Write(sources.Count);
        foreach (var source in sources.Concat(csharp))
        {
            writer.Write(source.Path);
            writer.Write(source.Text);
            writer.Write(source.IsCodePage);
        }

        return Convert.ToHexStringLower(SHA256.HashData(content.ToArray()));
    }

    public ModelImage? Read(string key)
    {
        byte[] entry = [];
        Try(() => entry = IsTrusted() && File.Exists(PathOf(key)) ? File.ReadAllBytes(PathOf(key)) : []);
        var length = entry.Length - SHA256.HashSizeInBytes;
        if (length <= 0 || !SHA256.HashData(entry.AsSpan(0, length)).AsSpan().SequenceEqual(entry.AsSpan(length)))
        {
            return null;
        }

        Try(() => File.SetLastWriteTimeUtc(PathOf(key), DateTime.UtcNow));
        using var reader = new BinaryReader(new MemoryStream(entry));
        return reader.ReadString() != key ? null : new ModelImage(
            reader.ReadBytes(reader.ReadInt32()),
            reader.ReadString(),
            reader.ReadBoolean(),
            reader.ReadString().Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    public void Write(string key, ModelImage image)
    {
        using var entry = new MemoryStream();
        using var writer = new BinaryWriter(entry);
        writer.Write(key);
        writer.Write(image.Assembly.Length);
        writer.Write(image.Assembly);
        writer.Write(image.Warnings);
        writer.Write(image.HasCSharp);
        writer.Write(string.Join(' ', image.OpenScenarios));
        writer.Write(SHA256.HashData(entry.ToArray()));

        // A draft that a killed process leaves behind has the same extension, so it is trimmed away in time.
        var draft = PathOf($"draft-{Guid.NewGuid():N}");
        Try(() =>
        {
            WritePrivately(draft, entry);
            File.Move(draft, PathOf(key), overwrite: true);
            Trim();
        });
        Try(() => File.Delete(draft));
    }

    /// <summary>The identity that the C# compiler gave an assembly, read without loading it.</summary>
    private static Guid BuildOf(string file)
    {
        using var image = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, file)));
        var metadata = image.GetMetadataReader();
        return metadata.GetGuid(metadata.GetModuleDefinition().Mvid);
    }

    private static void Try(Action step)
    {
        try
        {
            step();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // The caller goes on without the cache.
        }
    }

    private string PathOf(string name) => Path.Combine(folder, name + Extension);

    // Entries are code, so none is run from a folder that anyone can write to.
    private bool IsTrusted() => Directory.Exists(folder)
        && (OperatingSystem.IsWindows() || !File.GetUnixFileMode(folder).HasFlag(UnixFileMode.OtherWrite));

    private void WritePrivately(string path, MemoryStream content)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(folder);
        }
        else
        {
            Directory.CreateDirectory(folder, ReadWrite | UnixFileMode.UserExecute);
            options.UnixCreateMode = ReadWrite;
        }

        using var file = new FileStream(path, options);
        content.WriteTo(file);
    }

    private void Trim()
    {
        var bytes = 0L;
        foreach (var file in new DirectoryInfo(folder).GetFiles("*" + Extension).OrderByDescending(file => file.LastWriteTimeUtc))
        {
            if ((bytes += file.Length) > MostBytes)
            {
                file.Delete();
            }
        }
    }
}
