using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace ModelDsl.Generators.PartialClasses;

/// <summary>A model's class is a view of the model's state, and must keep none of its own.</summary>
internal static class OwnStateRule
{
    public static void Check(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (!ModelSymbols.IsModelType(type))
        {
            return;
        }

        foreach (var member in type.GetMembers().Where(HoldsState))
        {
            context.ReportDiagnostic(PartialClassDiagnostics.OwnState(AsWritten(member)));
        }
    }

    private static bool HoldsState(ISymbol member) => member switch
    {
        IFieldSymbol field => !field.IsConst && !(field.IsStatic && field.IsReadOnly),
        IEventSymbol declared => declared.AddMethod?.IsImplicitlyDeclared == true,
        _ => false,
    };

    // The compiler makes a field for an auto-property, and one named "<name>P" for a captured primary-constructor parameter.
    private static ISymbol AsWritten(ISymbol member) => (member as IFieldSymbol)?.AssociatedSymbol
        ?? member.ContainingType.InstanceConstructors.SelectMany(constructor => constructor.Parameters)
            .FirstOrDefault(parameter => member.Name == $"<{parameter.Name}>P")
        ?? member;
}
