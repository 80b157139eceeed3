namespace ModelDsl.Benchmarks.Measuring;

/// <summary>A temporary folder with its own model cache, so that the user's cache is left alone.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("modeldsl-benchmark-").FullName;

    public string Cache => PathTo("cache");

    public string PathTo(string name) => Path.Combine(Root, name);

    public string Write(string name, string text)
    {
        var path = PathTo(name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
        return path;
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
