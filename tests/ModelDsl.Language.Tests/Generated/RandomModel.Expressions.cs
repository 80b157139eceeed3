namespace ModelDsl.Language.Tests.Generated;

internal sealed partial class RandomModel
{
    private static readonly string[] IntMembers = ["i", "id", "maybe", "pal.j", "xs[1]", "notes[keen].count", "xs.last()"];

    private bool IsElementWise => _mode == Mode.ElementWise;

    // One operation that vectors lack would keep a whole rule from being vectorised.
    private bool AvoidsScalars => IsElementWise && Chance(0.97);

    private string Int(int depth) => depth == 0 ? Draw(() => $"{Between(0, 9)}", () => Leaf(Kind.Int, "k", "i", "j")) : Draw(
        () => Int(0),
        () => $"({Int(depth - 1)} {OneOf("+", "-")} {Int(depth - 1)})",
        () => AvoidsScalars ? Int(depth - 1) : $"({Int(depth - 1)} * {Int(0)} mod 1009)",
        () => AvoidsScalars ? Int(0) : $"({Int(depth - 1)} {OneOf("div", "mod")} {OneOf("2", "3", "8", "(-3)", "k")})",
        () => $"{OneOf("min", "max")}({Int(depth - 1)}, {Int(depth - 1)})",
        () => AvoidsScalars ? Int(0) : $"{OneOf("abs", "-")}({Int(depth - 1)})",
        () => $"(if {Bool(depth - 1)} then {Int(depth - 1)} else {Int(depth - 1)})",
        () => IsElementWise ? Int(0) : RichInt(depth - 1),
        () => IsElementWise ? Int(depth - 1) : RichInt(depth - 1),
        () => IsElementWise ? Int(depth - 1) : RichInt(depth - 1));

    private string RichInt(int depth) => Draw(
        () => $"count({Source()})",
        () => Query((a, source) => $"count({a} in {source} where {Bool(depth)})"),
        () => Query((_, source) => $"sum({Int(depth)} mod 100 for {_locals[^1].Name} in {source})"),
        () => Query((a, source) => $"({OneOf("min", "max")}({a}.i for {a} in {source}) ?? 0)"),
        () => $"({MaybeAgent(depth)}.{OneOf(IntMembers)} ?? {Int(0)})",
        () => _mayCall ? $"({MaybeAgent(0)}.score() ?? 0)" : $"steps({Int(depth)})",
        () => _mayDraw ? OneOf("uniformInt(0, 9)", "poisson(2)", "(pick([1, 5, 7]) ?? 0)") : "total",
        () => OneOf("total", "seen.count", "count(Alarm)", "deaths(A)", "floor(now + 0.5)"));

    private string Real(int depth) =>
        depth == 0 ? Draw(() => OneOf("0.0", "0.1", "2.5"), () => Leaf(Kind.Real, "reach", "r", "q")) : Draw(
        () => Real(0),
        () => $"({Real(depth - 1)} {OneOf("+", "-", "*")} {Real(depth - 1)})",
        () => $"({Real(depth - 1)} / {OneOf("3", "reach", $"(1 + abs({Real(0)}))")})",
        () => $"({Int(depth - 1)} * 0.5)",
        () => $"{OneOf("min", "max")}({Real(depth - 1)}, {Real(depth - 1)})",
        () => Draw(() => $"sqrt(abs({Real(depth - 1)}))", () => $"-({Real(depth - 1)})", () => $"({Real(0)} ^ 2)"),
        () => $"(if {Bool(depth - 1)} then {Real(depth - 1)} else {Real(depth - 1)})",
        () => IsElementWise ? $"({Real(0)} * dt)" : RichReal(depth - 1),
        () => IsElementWise ? Real(depth - 1) : RichReal(depth - 1));

    private string RichReal(int depth) => Draw(
        () => Query((a, source) => $"sum({Real(depth)} for {a} in {source})"),
        () => Query((a, source) => $"(mean({a}.r for {a} in {source} where {Bool(depth)}) ?? 0.5)"),
        () => _hasSelf ? Query((a, source) => $"sum(1.0 * distance({a}) for {a} in {source} where distance({a}) < 2)") : "level",
        () => $"{Vector(depth + 1)}.{OneOf("x", "y", "length")}",
        () => _mayDraw ? OneOf("uniform(0, 1)", "normal(0, 1)") : "(seen.mean ?? 0.0)");

    private string Bool(int depth) =>
        depth == 0 ? Draw(() => Leaf(Kind.Bool, "(k > 2)", "b"), () => $"({Int(0)} > {Int(0)})") : Draw(
        () => $"({Int(depth - 1)} {Comparison()} {Int(depth - 1)})",
        () => $"({Real(depth - 1)} {Comparison()} {Real(depth - 1)})",
        () => $"({Bool(depth - 1)} {OneOf("and", "or", "==")} {Bool(depth - 1)})",
        () => $"(not {Bool(depth - 1)})",
        () => IsElementWise ? Bool(0) : RichBool(depth - 1),
        () => IsElementWise ? Bool(0) : RichBool(depth - 1));

    private string RichBool(int depth) => Draw(
        () => $"any({Source()})",
        () => Query((a, source) => $"{OneOf("any", "all")}({Bool(depth)} for {a} in {source})"),
        () => $"({MaybeAgent(depth)} {OneOf("== none", "is B", $"!= {MaybeAgent(0)}")})",
        () => _hasSelf ? OneOf("(mood == keen)", "xs.contains(3)", "(alarm == none)", "notes[wild].isEmpty") : "(level < 0)",
        () => _mayDraw ? "chance(0.5)" : "true");

    private string Vector(int depth) => Draw(
        () => $"direction(vector({Real(depth - 1)}, {Real(0)}))",
        () => _hasSelf ? Query((a, source) => $"direction(sum(offset({a}) for {a} in {source}))") : "vector(1, 0)",
        () => _mayDraw ? "randomDirection()" : $"({MaybeAgent(0)}.v ?? vector(0, 1))");

    private string MaybeAgent(int depth) =>
        depth == 0 ? (_hasSelf ? OneOf("pal", "nearest(A)", "first(pals)") : "first(B)") : Draw(
        () => MaybeAgent(0),
        () => Query((a, source) => $"{Chooser()}({a} in {source} where {Bool(depth - 1)})"),
        () => $"{Chooser()}({Source()})",
        () => Query((a, source) => $"best({Real(depth - 1)} for {a} in {source})"));

    private string Chooser() => OneOf("first", _mayDraw ? "pick" : "first", _hasSelf ? "nearest" : "first");

    private string Source() => Draw(
        () => Local(Kind.Group) ?? "B",
        () => Local(Kind.Group) ?? (_hasSelf ? "pals" : "A"),
        () => _hasSelf ? $"{OneOf("A", "A", "B", "pals")} {OneOf($"within {Radius()}", "within reach", "here")}" : "B",
        () => $"A within {Radius()} of {QueryAgent() ?? "vector(2, 2)"}");

    private string Radius() => OneOf("1", "2", "reach", "k");

    private string Comparison() => OneOf("<", "<=", ">", ">=", "==", "!=");

    private string Query(Func<string, string, string> write) => Over(Source(), write);

    // With immediate effect an agent may be killed while a local still names it, and using it then ends the run.
    private string? QueryAgent() => _mode == Mode.Immediate && Chance(0.7) ? null : Local(Kind.Agent);

    private string Leaf(Kind kind, string parameter, params string[] fields) => Draw(
        () => Local(kind) ?? parameter,
        () => _hasSelf ? OneOf(fields) : parameter,
        () => QueryAgent() is { } agent ? $"{agent}.{OneOf(fields)}" : _hasSelf ? OneOf(fields) : parameter);

    private string? Local(Kind kind) =>
        _locals.FindAll(local => local.Kind == kind) is { Count: > 0 } fitting ? fitting[_random.Next(fitting.Count)].Name : null;
}
