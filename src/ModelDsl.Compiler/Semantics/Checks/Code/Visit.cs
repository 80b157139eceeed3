using ModelDsl.Compiler.Diagnostics;

namespace ModelDsl.Compiler.Semantics;

/// <summary>A routine as it is reached from an entry point along one path of calls.</summary>
/// <param name="stranger">
/// The one parameter, or for <c>self</c> the function, that on this path may be someone other than the actor. The rest count as
/// the actor here and have visits of their own where they are not, which keeps the visits linear in the parameters.
/// </param>
internal sealed class Visit(EntryPoint entry, Routine code, Symbol? stranger = null, Visit? caller = null, BoundCall? call = null)
{
    private const int MaxCallsShown = 20;

    public EntryPoint Entry => entry;

    public Routine Code => code;

    private Visit? Caller => caller;

    private BoundCall? Call => call;

    private BoundCall? FirstCall { get; } = caller?.FirstCall ?? call;

    /// <summary>Whether an expression here is provably the one who acts.</summary>
    public bool IsActor(BoundExpression? expression) => (expression is null ? null : code.Resolve(expression)) switch
    {
        BoundSingleton singleton => singleton.Entity == entry.Actor,
        BoundSelf => caller is null ? entry.Actor is not null : stranger != code.Function,
        BoundLocal { Local: var local } when caller is null => local == entry.Member,
        BoundLocal { Local: { IsMutable: false } local } => local != stranger && code.Function!.Parameters.Contains(local),
        _ => false,
    };

    /// <summary>
    /// Adds the calls that lead here, outermost first. Of a long path it keeps the first call and the last ones.
    /// </summary>
    public Diagnostic WithPath(Diagnostic diagnostic)
    {
        var path = new Stack<RelatedPlace>();
        for (var visit = this; visit.Call is not null; visit = visit.Caller!)
        {
            if (path.Count == MaxCallsShown - 1 && visit.Caller!.Call is not null)
            {
                path.Push(new RelatedPlace(FirstCall!.Span, $"{entry.Title} calls '{FirstCall.Function.Name}', which leads on"));
                break;
            }

            var name = visit.Caller!.Call is null ? entry.Title : $"'{visit.Caller.Code.Function!.Name}'";
            path.Push(new RelatedPlace(visit.Call.Span, $"{name} calls '{visit.Call.Function.Name}'"));
        }

        return diagnostic with { Related = [.. path, .. diagnostic.Related] };
    }
}
