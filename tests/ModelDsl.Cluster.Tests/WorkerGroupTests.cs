using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using ModelDsl.Cli.Loading;
using ModelDsl.Cluster.Tests.Support;
using ModelDsl.Generators;

namespace ModelDsl.Cluster.Tests;

/// <summary>A C# program that asks for workers, through the public classes alone.</summary>
public sealed class WorkerGroupTests : IDisposable
{
    private static readonly string Tool = Path.Combine(AppContext.BaseDirectory, "mars.dll");

    private readonly TempFolder _folder = new();

    [LinuxFact]
    public void A_host_s_run_on_workers_is_that_of_one_process_and_goes_on_from_a_checkpoint_after_a_loss()
    {
        var create = CompileHost();
        var saved = _folder.PathTo("half.checkpoint");
        var alone = create(new SimulationOptions { Seed = 5 });
        alone.SetParameter("pace", 1.5);
        var fed = alone.ToString();
        alone.Run();

        List<int> started;
        using (var workers = WorkerGroup.Start(new WorkerGroupOptions { Threads = 1, Tool = Tool }))
        {
            var relay = workers.ProcessId;
            var first = create(new SimulationOptions { Seed = 5, Workers = workers });
            first.SetParameter("pace", 1.5);
            Assert.Equal(fed, first.ToString()!.Replace("Shadow", ""));
            CheckpointFile.Save(first, saved);

            Processes.Signal("KILL", Processes.ChildrenOf(relay)[0]);

            Assert.Contains("has ended", Assert.Throws<WorkerLostException>(() => first.Run()).Message);
            using var checkpoint = CheckpointFile.Open(saved);
            var second = create(checkpoint.Options with { Workers = workers });
            checkpoint.Resume(second);
            second.Run();
            Assert.Equal(alone.ComputeStateHash(), second.ComputeStateHash());
            Assert.Equal([1, 1], second.SpreadReport.Select(worker => worker.Agents));
            started = [relay, .. Processes.ChildrenOf(relay)];
        }

        Processes.WaitUntil(() => started.TrueForAll(Processes.HasEnded));
    }

    [Fact]
    public void A_missing_tool_or_a_wrong_option_is_explained()
    {
        static string Refusal(WorkerGroupOptions options) =>
            Assert.Throws<SimulationException>(() => WorkerGroup.Start(options)).Message;

        Assert.Contains("dotnet tool install", Refusal(new WorkerGroupOptions { Tool = _folder.PathTo("mars") }));
        Assert.StartsWith("--listen needs --certificates", Refusal(new WorkerGroupOptions { Tool = Tool, Listen = "[::1]:1" }));
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>A program whose extern function uses a library of its own.</summary>
    private Func<SimulationOptions, Simulation> CompileHost()
    {
        _folder.Write("host/nests.csv", "x,y\n50,25\n50,75\n");
        var text = _folder.Write("host/nest.mars", """
            model Nest
            param pace = 1.0
            extern fn stride(): real
            layer Land: plane(100, 100, wrap: true)
            agent Ant on Land {
              mass = 0
              action feed(n: int) { mass += n }
              on tick { move by randomDirection() * stride() }
            }
            scenario Hill { until 10; init { load Ant from "nests.csv" } }
            """);
        const string Program = """
            namespace Nest;

            public partial class NestModel
            {
                public partial double Stride() => Gait.Of(Parameters.Pace);

                public override string ToString()
                {
                    var ant = All<IAnt>()[1];
                    RunUntil(5);
                    ant.Feed(3);
                    return $"{ant.GetType().Name} {ant.Position} {All<Ant>()[1].Mass}";
                }
            }
            """;
        var library = Compile("Gaits", "public static class Gait { public static double Of(double pace) => pace / 2; }", []);
        var host = Compile("Nest", Program, [new ModelText(text)], library);
        var context = new AssemblyLoadContext("host");
        context.LoadFromAssemblyPath(library);
        var model = context.LoadFromAssemblyPath(host).GetType("Nest.NestModel")!;
        return options => (Simulation)Activator.CreateInstance(model, options)!;
    }

    private string Compile(string name, string code, AdditionalText[] models, params string[] libraries)
    {
        var path = _folder.PathTo(name + ".dll");
        var project = CSharpCompilation.Create(
            name,
            [CSharpBackend.Parse(name + ".cs", code)],
            [.. CSharpBackend.FewReferences.Value, .. libraries.Select(library => MetadataReference.CreateFromFile(library))],
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary));
        CSharpGeneratorDriver.Create([new ModelGenerator().AsSourceGenerator()], models)
            .RunGeneratorsAndUpdateCompilation(project, out var generated, out _);
        var result = generated.Emit(path);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));
        return path;
    }

    private sealed class ModelText(string path) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) =>
            SourceText.From(File.ReadAllText(path));
    }
}
