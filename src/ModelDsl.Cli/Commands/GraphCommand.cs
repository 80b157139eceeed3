using System.CommandLine;
using ModelDsl.Cli.Loading;
using ModelDsl.Compiler.Graphs;

namespace ModelDsl.Cli.Commands;

internal sealed class GraphCommand : MarsCommand
{
    private readonly Argument<string> _path;
    private readonly Option<string> _kind;
    private readonly Option<string> _format;

    public GraphCommand()
        : base("graph", "Print a diagram of a model's levels or events.")
    {
        _path = AddPath();
        _kind = AddChoice("--kind", ["hierarchy", "influence", "perception", "events"], "What to draw.");
        _format = AddChoice("--format", ["mermaid", "dot"], "The language of the diagram.");
    }

    public override ExitCode Execute(ParseResult parsed, Surroundings surroundings)
    {
        var (kind, format) = (Choice(parsed, _kind), Choice(parsed, _format));
        var model = CheckedModel.Single(ModelFiles.Find(parsed.GetValue(_path)!));
        if (!model.Compilation.CanEmit)
        {
            throw new ModelException(model.Report);
        }

        var symbol = model.Compilation.Model;
        var diagram = kind switch
        {
            "hierarchy" => ModelGraphs.Hierarchy(symbol),
            "influence" => ModelGraphs.Influence(symbol),
            "perception" => ModelGraphs.Perception(symbol),
            _ => ModelGraphs.Events(symbol),
        };
        surroundings.Terminal.PrintDocument(format == "dot" ? DotWriter.Write(diagram) : MermaidWriter.Write(diagram));
        if (parsed.GetValue(_kind) is null && symbol.Levels.Count == 1)
        {
            surroundings.Terminal.Tell($"note: {model.Name} declares no levels. --kind events draws its events.");
        }

        // A model that breaks a graph rule is drawn all the same, since the picture helps to find the fault.
        if (model.Errors == 0)
        {
            return ExitCode.Done;
        }

        surroundings.Terminal.Tell(model.Report);
        return ExitCode.Failed;
    }
}
