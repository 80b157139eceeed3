using System.Reflection;
using System.Runtime.Loader;
using ModelDsl.CompilerServices;

namespace ModelDsl.Data.Tests.Output;

public sealed class LibraryLoadingTests : OutputFixture
{
    [Theory]
    [InlineData(OutputFormat.Csv, "")]
    [InlineData(OutputFormat.Parquet, "Parquet")]
    public void Output_loads_only_the_library_of_its_format(OutputFormat format, string expected)
    {
        var context = new WatchedContext();
        context.LoadFromAssemblyName(GetType().Assembly.GetName()).GetType(GetType().FullName!)!
            .GetMethod(nameof(WriteEveryKind), BindingFlags.NonPublic | BindingFlags.Static)!.Invoke(null, [Out, (int)format]);
        string[] heavy = ["Parquet", "BitMiracle.LibTiff.NET", "NetTopologySuite", "ProjNET", "Sylvan.Data.Csv"];
        Assert.Equal(expected, string.Join(' ', heavy.Intersect(context.Asked)));
    }

    private static void WriteEveryKind(string folder, int format)
    {
        var plane = new PlaneSpace("Field");
        plane.Open(1, 1, wraps: false, 0);
        new ScriptedModel(
            Squares, ScriptedRecord.Heat("heat", plane, 1, _ => []), ScriptedRecord.Histogram("sizes", 1, _ => [1]),
            ScriptedRecord.Agents("herd", Degrees, _ => [[31.0, -24.0]])).Run(folder, new() { Format = (OutputFormat)format });
    }

    private sealed class WatchedContext : AssemblyLoadContext
    {
        public List<string> Asked { get; } = [];

        protected override Assembly? Load(AssemblyName name)
        {
            lock (Asked)
            {
                Asked.Add(name.Name!);
            }

            return name.Name!.StartsWith("ModelDsl", StringComparison.Ordinal)
                ? LoadFromAssemblyPath(Path.Combine(AppContext.BaseDirectory, name.Name + ".dll"))
                : null;
        }
    }
}
