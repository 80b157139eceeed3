using Microsoft.CodeAnalysis;

namespace ModelDsl.Generators.PartialClasses;

/// <summary>Recognises the generated classes and their members.</summary>
internal static class ModelSymbols
{
    private const string Services = "ModelDsl.CompilerServices";

    public static bool IsModelType(INamedTypeSymbol? type) =>
        type is not null && Attribute(type, "ModelTypeAttribute") is not null;

    /// <summary>Whether this is the class of a whole model, whose properties are the globals.</summary>
    public static bool IsModel(INamedTypeSymbol type) => type.BaseType?.ToDisplayString() == "ModelDsl.Simulation";

    /// <summary>Whether this stands for a field of the model, as opposed to a property that the user has added.</summary>
    public static bool IsModelField(IPropertySymbol property) => IsModelType(property.ContainingType)
        && property.Locations[0].SourceTree?.FilePath.EndsWith(".g.cs", StringComparison.Ordinal) != false;

    /// <param name="way">A flag of the <c>Extern</c> attribute.</param>
    public static bool IsExternCalled(ISymbol method, string way) =>
        Attribute(method, "ExternAttribute")?.NamedArguments.Any(flag => flag.Key == way && flag.Value.Value is true) == true;

    /// <summary>The one symbol for all parts and instantiations of a member.</summary>
    public static ISymbol Definition(ISymbol symbol) =>
        symbol is IMethodSymbol method && (method.ReducedFrom ?? method).OriginalDefinition is var original
            ? original.PartialDefinitionPart ?? original
            : symbol.OriginalDefinition;

    private static AttributeData? Attribute(ISymbol symbol, string name) => symbol.GetAttributes().FirstOrDefault(attribute =>
        attribute.AttributeClass is { } type && type.Name == name && type.ContainingNamespace.ToDisplayString() == Services);
}
