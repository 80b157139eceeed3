namespace ModelDsl.Compiler.Emit;

internal sealed record GeneratedFile(string Name, string Text);

/// <summary>Turns a checked model into C#.</summary>
internal static class ModelEmitter
{
    /// <param name="optimises">False for the plain lowering, which the optimised one is tested against.</param>
    public static IReadOnlyList<GeneratedFile> Emit(Compilation compilation, bool optimises = true) =>
        throw new NotImplementedException($"{compilation.Model.Name} {optimises}");
}
