using static ModelDsl.Compiler.Tests.Syntax.Parsing;

namespace ModelDsl.Compiler.Tests.Syntax;

public class StatementSyntaxTests
{
    [Theory]
    [InlineData("var a: list<list<int>>= []", "Local(IsVariable a Type=NamedType(list [NamedType(list [int])]) ListLiteral())")]
    [InlineData("a[0] /= 2", "Assignment(Index(a 0) Operator=Divide 2)")]
    [InlineData("if a { } else if b { break } else { continue }", "If(a {} Else=If(b {Break()} Else={Continue()}))")]
    [InlineData("if let x = a ?? b and c and d or e { }", "IfLet(x (a Coalesce b) Condition=((c And d) Or e) {})")]
    [InlineData("for i in 1..n where a { }", "For(i Range(1 n) Where=a {})")]
    [InlineData("while a { repeat 3 { return } }", "While(a {Repeat(3 {Return()})})")]
    [InlineData("kill a \"eaten\"", "Kill(a Cause='eaten')")]
    [InlineData("move toward a by 2 else { die }", "Move(Toward a Distance=2 Else={Die()})")]
    [InlineData("if a { move by b } else { }", "If(a {Move(By b)} Else={})")]
    [InlineData("move to if a then b else c else { }", "Move(To Conditional(a b c) Else={})")]
    [InlineData("cancel e in E where a", "Cancel(Query(e E Where=a))")]
    [InlineData("cancel(e)", "ExpressionStatement(Call(cancel [e]))")]
    [InlineData("deactivate a.radio", "Activation(Owner=a radio)")]
    [InlineData("activate radio", "Activation(Activates radio)")]
    [InlineData("schedule E after 1", "ExpressionStatement(Schedule(E After=1))")]
    [InlineData(
        "load T from \"f\" with crs: 1, band: 2 { a from \"A\" in km, b = 0 }",
        "Load(T DataSource('f' [NamedValue(crs 1), NamedValue(band 2)]) "
        + "[ColumnMapping(a Column=Column('A' Unit=<km>)), ColumnMapping(b Default=0)])")]
    public void Each_statement_has_its_parts(string text, string shape) => Assert.Equal(shape, Shape(Statements(text).Single()));

    [Theory]
    [InlineData("a = 1 +\n2", "a = 1 + 2")]
    [InlineData("a =\nb and // why\n\nc", "a = b and c")]
    [InlineData("a = b >\nc", "a = b > c")]
    [InlineData("a = b < c or d >\ne", "a = b < c or d > e")]
    [InlineData("a = b ??\nc", "a = b ?? c")]
    [InlineData("f(\na\n+ b,\n[c\n]\n)", "f(a + b, [c])")]
    [InlineData("f(a\nfor a in S\nwhere b)", "f(a for a in S where b)")]
    [InlineData("if a { }\nelse { }", "if a { } else { }")]
    [InlineData("a = if b\nthen c\nelse d", "a = if b then c else d")]
    [InlineData("for a in S\nwhere b\n{ }", "for a in S where b { }")]
    [InlineData("a = 1\nb = 2", "a = 1; b = 2;")]
    [InlineData("a = 1 /* one\ntwo */ b = 2", "a = 1; b = 2")]
    [InlineData("return\nf()", "return; f()")]
    [InlineData("a = f\n(b).g()", "a = f; (b).g()")]
    public void A_line_break_ends_a_statement_unless_it_is_unfinished(string broken, string oneLine) =>
        Assert.Equal(Shape(Statements(oneLine)), Shape(Statements(broken)));
}
