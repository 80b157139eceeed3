using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using static ModelDsl.Compiler.Semantics.BinaryOperator;

namespace ModelDsl.Compiler.Semantics;

// Where the items of a node go next.
internal sealed partial class ModelBinder
{
    private const double ShareTolerance = 1e-9;

    private void BindRoutes(ProcessSymbol node)
    {
        var routes = node.Syntax.Routes;
        if (node.Syntax.Kind is ProcessKind.Activity or ProcessKind.Exit)
        {
            var hint = node is ExitSymbol
                ? "An item's way ends at an exit."
                : "Write 'on end { start Next(…) }', or use a station.";
            routes.ToList().ForEach(route =>
                Report(ProcessDiagnostics.BadClause.At(route.Span, $"'to' does not belong in {node.Noun}.", hint)));
            return;
        }

        node.Targets.AddRange(routes.Select(route => BindTarget(node, route)).OfType<ProcessSymbol>());
        if (node.Syntax.IsWhole && RouteProblem(node) is { } problem)
        {
            Report(problem);
        }
        else if (routes.Any(route => (route.Condition ?? route.Share) is not null))
        {
            BindChoice(node);
        }
    }

    private static Diagnostic? RouteProblem(ProcessSymbol node)
    {
        var routes = node.Syntax.Routes;
        var rest = routes.SkipWhile(route => (route.Condition ?? route.Share) is not null).ToList();
        return (routes, rest) switch
        {
            ([], _) => ProcessDiagnostics.BadRoutes.At(
                node.Span,
                $"'{node}' does not say where its items go.",
                "Add a line such as 'to Done', naming a station or an exit."),
            (_, [var all, var next, ..]) => ProcessDiagnostics.BadRoutes.At(
                next.Span,
                $"No item takes this route, because 'to {all.Target.Text}' takes all that are left.",
                "Give the earlier route a condition with 'if', or a share with 'with'."),
            ([.., { Condition: not null } last], _) => ProcessDiagnostics.BadRoutes.At(
                last.Span, "An item for which this is false has nowhere to go.", "End with a route that has no 'if'."),
            _ => null,
        };
    }

    private ProcessSymbol? BindTarget(ProcessSymbol node, RouteSyntax route)
    {
        var target = ProcessOf(Lookup<Symbol>(
            route.Target,
            "station or exit",
            symbol => ProcessOf(symbol)?.Syntax.Kind is ProcessKind.Station or ProcessKind.Exit));
        if (target?.Item is { } taken && !node.Item!.ConvertsTo(taken))
        {
            Report(ProcessDiagnostics.BadItem.At(
                route.Target.Span,
                $"'{target}' takes {taken.Described()}, but '{node}' passes on {node.Item!.Described()}.",
                "Give both the same type of item."));
        }

        if (target is not null && target != node)
        {
            NoteUse(target);
        }

        return target;
    }

    /// <summary>One draw decides among all shares, so each is a share of the whole and not of what is left.</summary>
    private void BindChoice(ProcessSymbol node)
    {
        var routes = node.Syntax.Routes;
        var b = new BoundBuilder(this, routes[0].Span);
        var (function, code) = CodeIn(node, "to", routes[0].Span, MarsType.Int);
        var draw = b.Local("draw", MarsType.Real);
        List<BoundStatement> sums = [], choices = [];
        var (total, known, isKnown) = (b.Real(0), 0.0, true);
        foreach (var (route, number) in routes.Select((route, number) => (route, number)))
        {
            if (route.Condition is { } condition)
            {
                choices.Add(b.If(code.BindAs(condition, MarsType.Bool), b.Return(b.Int(number))));
            }
            else if (route.Share is { } written)
            {
                var (share, sum) = (code.BindAs(written, MarsType.Real), b.Local("shares", MarsType.Real));
                Require(Constants.Number(share) is not (< 0 or > 1), share, "A share", "from 0 to 1");
                (known, isKnown) = (known + (Constants.Number(share) ?? 0), isKnown && Constants.Number(share) is not null);
                sums.Add(b.Let(sum, b.Op(total, BinaryOperator.Add, share)));
                sums.Add(new BoundBuilder(this, written.Span).FailIf(
                    b.Not(b.Op(b.Read(sum), GreaterOrEqual, total)), "the share of a route must be a number, 0 or more"));
                total = b.Read(sum);
                choices.Add(b.If(b.Op(b.Read(draw), Less, total), b.Return(b.Int(number))));
            }
        }

        var isExact = routes[^1].Share is not null;
        var cause = $"shares of the routes from '{node}' must add up to {(isExact ? "1" : "1 at most")}";
        if (!IsFaulty && (known > 1 + ShareTolerance || (isExact && isKnown && known < 1 - ShareTolerance)))
        {
            Report(ProcessDiagnostics.BadRoutes.At(
                routes[^1].Span,
                $"The {cause}, but they come to {Wording.Shown(known, MarsType.Real)}.",
                "A last route without 'with' takes whatever is left."));
        }

        if (sums.Count > 0)
        {
            sums.Add(b.FailIf(b.Op(total, Greater, b.Real(1 + ShareTolerance)), $"the {cause}"));
            sums.AddRange(isExact ? [b.FailIf(b.Op(total, Less, b.Real(1 - ShareTolerance)), $"the {cause}")] : []);
            sums.Add(b.Let(draw, b.Intrinsic(MarsType.Real, Intrinsic.Uniform, b.Real(0), b.Real(1))));
        }

        function.Block = b.Block([.. sums, .. choices, b.Return(b.Int(routes.Count - 1))]);
        node.Route = function;
    }
}
