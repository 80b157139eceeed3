using Microsoft.CodeAnalysis;

namespace ModelDsl.Generators.PartialClasses;

/// <summary>Follows calls from the members of a model's classes through the compilation, and judges what they reach.</summary>
internal sealed class ReachedCodeRules(IEnumerable<CodeSummary> summaries, Action<Diagnostic> report)
{
    private readonly ILookup<ISymbol, CodeSummary> _code = summaries
        .SelectMany(summary => CalledAs(summary.Owner).Select(symbol => (symbol, summary)))
        .ToLookup(pair => ModelSymbols.Definition(pair.symbol), pair => pair.summary, SymbolEqualityComparer.Default);

    private readonly HashSet<(string Id, Location Location)> _reported = [];

    public void Check()
    {
        // The order decides which function a shared helper's message names.
        var members = summaries.Where(summary => ModelSymbols.IsModelType(summary.Owner.ContainingType))
            .OrderBy(summary => summary.Owner.ToDisplayString(), StringComparer.Ordinal).ToList();
        foreach (var (use, _) in Reach(members, default))
        {
            Report(use.Kind switch
            {
                UseKind.ForeignRandom => PartialClassDiagnostics.ForeignRandom(use),
                UseKind.WallClock => PartialClassDiagnostics.WallClock(use),
                UseKind.StaticWrite when !IsReportedAsState(use.Member) => PartialClassDiagnostics.StaticWrite(use),
                _ => null,
            });
        }

        members.ForEach(CheckExtern);
    }

    private static bool IsReportedAsState(ISymbol member) => ModelSymbols.IsModelType(member.ContainingType)
        && member is IFieldSymbol { IsReadOnly: false } or IPropertySymbol { IsReadOnly: false };

    /// <summary>A member itself, and those that it overrides or implements.</summary>
    private static IEnumerable<ISymbol> CalledAs(ISymbol member)
    {
        for (var symbol = member; symbol is not null; symbol = (symbol as IMethodSymbol)?.OverriddenMethod)
        {
            yield return symbol;
        }

        foreach (var declared in member.ContainingType?.AllInterfaces.SelectMany(type => type.GetMembers()) ?? [])
        {
            var implementation = member.ContainingType!.FindImplementationForInterfaceMember(declared);
            if (SymbolEqualityComparer.Default.Equals(implementation, member))
            {
                yield return declared;
            }
        }
    }

    private void CheckExtern(CodeSummary code)
    {
        var function = code.Owner;
        var isObserver = ModelSymbols.IsExternCalled(function, "Observer");
        if (!isObserver && !ModelSymbols.IsExternCalled(function, "Simultaneous"))
        {
            return;
        }

        foreach (var (use, own) in Reach([code], ModelSymbols.IsModel(function.ContainingType) ? default : Slots.This))
        {
            Report(use.Kind switch
            {
                UseKind.Write or UseKind.Draw when isObserver => PartialClassDiagnostics.ObserverEffect(use, function),
                UseKind.Write when !own.Overlaps(use.Receiver) => PartialClassDiagnostics.RacingWrite(use, function),
                _ => null,
            });
        }
    }

    /// <summary>Every use that the roots can reach, with the slots that hold the running agent there.</summary>
    private IEnumerable<(Use Use, Slots Own)> Reach(List<CodeSummary> roots, Slots own)
    {
        var seen = new HashSet<(CodeSummary Code, Slots Own)>(roots.Select(root => (root, own)));
        var waiting = new Queue<(CodeSummary Code, Slots Own)>(seen);
        while (waiting.Count > 0)
        {
            var (code, held) = waiting.Dequeue();
            foreach (var use in code.Uses)
            {
                yield return (use, held);
            }

            foreach (var call in code.Calls)
            {
                var passed = call.Passed.Select((slot, index) => held.Overlaps(slot) ? Slots.At(index) : default)
                    .Aggregate((all, one) => all.With(one));
                _code[call.Target].Select(callee => (callee, passed)).Where(seen.Add).ToList().ForEach(waiting.Enqueue);
            }
        }
    }

    private void Report(Diagnostic? diagnostic)
    {
        if (diagnostic is not null && _reported.Add((diagnostic.Id, diagnostic.Location)))
        {
            report(diagnostic);
        }
    }
}
