using Microsoft.CodeAnalysis;

namespace ModelDsl.Generators.Models;

/// <summary>The text of one <c>.mars</c> file. Saving a file unchanged gives an equal one.</summary>
internal sealed record ModelFile(string Path, string Text)
{
    public static bool IsModel(AdditionalText file) => file.Path.EndsWith(".mars", StringComparison.OrdinalIgnoreCase);

    /// <summary>A file that cannot be read is empty here; the C# compiler reports why.</summary>
    public static ModelFile Read(AdditionalText file, CancellationToken cancellation) =>
        new(file.Path, file.GetText(cancellation)?.ToString() ?? "");
}
