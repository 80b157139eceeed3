using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Generators.Reporting;

/// <summary>What can go wrong only when models become part of a C# project: MARS9xxx.</summary>
internal static class GeneratorDiagnostics
{
    private static readonly DiagnosticKind _bug = new("MARS9001", "ModelDsl failed on a model");
    private static readonly DiagnosticKind _sameNamespace = new("MARS9002", "Two models have the same C# namespace");

    public static Diagnostic Bug(SourceSpan span, Exception fault) => _bug.At(
        span,
        "No C# could be made from this model. This is a bug in ModelDsl, not a mistake of yours.",
        $"Please report it, with the model if you can, and with this: {fault.GetType().Name} in "
            + $"{fault.TargetSite?.DeclaringType?.Name}.{fault.TargetSite?.Name}: {fault.Message}");

    public static Diagnostic SameNamespace(SourceSpan model, SourceSpan other, string name) => _sameNamespace.At(
        model,
        $"The models '{model.Text}' and '{other.Text}' would both have the C# namespace {name}.",
        "Rename one of them. If they are meant to be one model, spell the name the same in every file.") with
    {
        Related = [new RelatedPlace(other, "the other model")],
    };
}
