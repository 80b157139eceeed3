using System.Collections.Concurrent;
using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using ModelDsl.Generators.PartialClasses;

namespace ModelDsl.Generators;

/// <summary>Finds what would make a run irreproducible in the C# that users add to a model's classes.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class PartialClassAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => PartialClassDiagnostics.All;

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(static start =>
        {
            var summaries = new ConcurrentBag<CodeSummary>();
            start.RegisterSymbolAction(OwnStateRule.Check, SymbolKind.NamedType);
            start.RegisterOperationBlockAction(block =>
                summaries.Add(new CodeSummary(block.OwningSymbol, block.OperationBlocks)));
            start.RegisterCompilationEndAction(end => new ReachedCodeRules(summaries, end.ReportDiagnostic).Check());
        });
    }
}
