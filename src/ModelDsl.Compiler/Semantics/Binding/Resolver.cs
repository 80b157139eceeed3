using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

/// <summary>Completes each symbol when it is first needed, so that declarations may come in any order.</summary>
internal sealed class Resolver(Action<Diagnostic> report)
{
    private readonly Dictionary<Symbol, Action?> _unfinished = [];
    private readonly List<Symbol> _declared = [];
    private readonly List<Symbol> _running = [];
    private bool _ranOutOfStack;

    public void Defer(Symbol symbol, Action complete)
    {
        _unfinished[symbol] = complete;
        _declared.Add(symbol);
    }

    /// <summary>False, after a report, if the symbol cannot be completed from here.</summary>
    public bool Resolve(Symbol symbol, SourceSpan use)
    {
        if (!_unfinished.TryGetValue(symbol, out var complete))
        {
            return true;
        }

        if (complete is null)
        {
            var circle = _running.SkipWhile(other => other != symbol).ToList();
            var hint = circle.Exists(other => other is FunctionSymbol)
                ? "A function that is part of such a circle needs its result type written out, as in 'fn f(n: int): int'."
                : "Give one of these a value that does not use the others.";
            report(NameDiagnostics.Cycle(use, [.. circle.Select(other => other.Name)], hint));
            return false;
        }

        if (!HasStack(use))
        {
            return false;
        }

        _unfinished[symbol] = null;
        _running.Add(symbol);
        complete();
        _running.RemoveAt(_running.Count - 1);
        _unfinished.Remove(symbol);
        return true;
    }

    public void ResolveAll()
    {
        // Completing a function declares its parameters, so the list grows.
        for (var i = 0; i < _declared.Count; i++)
        {
            Resolve(_declared[i], _declared[i].Span);
        }
    }

    public bool HasStack(SourceSpan span)
    {
        if (StackSpace.IsEnough())
        {
            return true;
        }

        if (!_ranOutOfStack)
        {
            report(NameDiagnostics.TooDeep(span));
        }

        _ranOutOfStack = true;
        return false;
    }
}
