using ModelDsl.Compiler.Syntax;
using static ModelDsl.Compiler.Tests.Syntax.Parsing;

namespace ModelDsl.Compiler.Tests.Syntax;

public class ExpressionSyntaxTests
{
    [Theory]
    [InlineData("a or b and not c == d", "(a Or (b And Unary(Not (c Equal d))))")]
    [InlineData("a - b - c * d mod e", "((a Subtract b) Subtract ((c Multiply d) Mod e))")]
    [InlineData("-a ^ b ^ -c", "Unary(Negate (a Power (b Power Unary(Negate c))))")]
    [InlineData("-a * b", "(Unary(Negate a) Multiply b)")]
    [InlineData("a ?? b ?? c + 1 < d", "((a Coalesce (b Coalesce (c Add 1))) Less d)")]
    [InlineData("1..n - 1", "Range(1 (n Subtract 1))")]
    [InlineData("a + b * c per year * dt", "(a Add (Per((b Multiply c) <year>) Multiply dt))")]
    [InlineData("not x is Leader and y", "(Unary(Not TypeTest(x Leader)) And y)")]
    [InlineData("if a then b else if c then d else e + 1", "Conditional(a b Conditional(c d (e Add 1)))")]
    [InlineData("a.b(c)[0]", "Index(Call(MemberAccess(a b) [c]) 0)")]
    [InlineData("W within r + 1 of p + q", "NarrowedSource(W Radius=(r Add 1) Centre=(p Add q))")]
    [InlineData("W of e", "NarrowedSource(W Centre=e)")]
    [InlineData("W here", "NarrowedSource(W)")]
    public void Operators_bind_by_their_precedence(string text, string shape) => Assert.Equal(shape, Shape(Expression(text)));

    [Theory]
    [InlineData("6 km/h", "6<km h-1>")]
    [InlineData("5km", "5<km>")]
    [InlineData("1 min", "1<min>")]
    [InlineData("1e9 t", "1000000000<t>")]
    [InlineData("2 kg/m^2", "2<kg m-2>")]
    [InlineData("2 N*m/s^-1", "2<N m s>")]
    [InlineData("3 µm", "3<µm>")]
    [InlineData("10 m / s", "(10<m> Divide s)")]
    [InlineData("10 m/ s", "(10<m> Divide s)")]
    [InlineData("10 m/2", "(10<m> Divide 2)")]
    [InlineData("10 m/f(1)", "(10<m> Divide Call(f [1]))")]
    [InlineData("10 m/a.b", "(10<m> Divide MemberAccess(a b))")]
    [InlineData("2 m ^ 2", "(2<m> Power 2)")]
    [InlineData("2 m/speed", "2<m speed-1>")]
    [InlineData("0 km/h..10 km/h", "Range(0<km h-1> 10<km h-1>)")]
    [InlineData("1 m^2..2 m^2", "Range(1<m2> 2<m2>)")]
    [InlineData("x per km^2/day", "Per(x <km2 day-1>)")]
    public void A_unit_follows_a_number_and_holds_no_spaces(string text, string shape) =>
        Assert.Equal(shape, Shape(Expression(text)));

    [Theory]
    [InlineData("1_000", "1000")]
    [InlineData("9_223_372_036_854_775_807", "9223372036854775807")]
    [InlineData("1.5e-3", "RealLiteral(0.0015)")]
    [InlineData("1.0", "RealLiteral(1)")]
    [InlineData("1..5", "Range(1 5)")]
    [InlineData("""  "a\"\\\n\t\u{1F418} // b"  """, "'a\"\\\n\t🐘 // b'")]
    [InlineData("[true, none, self,]", "ListLiteral([BoolLiteral(Value), None(), Self()])")]
    [InlineData("[\"a\" -> 1]", "MapLiteral([Pair('a' 1)])")]
    [InlineData("[]", "ListLiteral()")]
    [InlineData("[a for a in S where b]", "QueryList(Query(Selector=a a S Where=b))")]
    [InlineData("a in S where b", "Query(a S Where=b)")]
    [InlineData("f(2 min -> 1, cell: 2)", "Call(f [Pair(2<min> 1), Argument(Name=cell 2)])")]
    [InlineData("f(i for i in 1..3, from: 0)", "Call(f [Query(Selector=i i Range(1 3)), Argument(Name=from 0)])")]
    [InlineData("f(x: a < b, c >= d)", "Call(f [Argument(Name=x (a Less b)), (c GreaterOrEqual d)])")]
    [InlineData("schedule E(create D) at 1 min", "Schedule(E [Create(D)] At=1<min>)")]
    public void Literals_and_arguments_keep_their_values(string text, string shape) =>
        Assert.Equal(shape, Shape(Expression(text)));

    [Theory]
    [InlineData("Größe", "Größe")]
    [InlineData("象の数", "象の数")]
    [InlineData("हाथी", "हाथी")]
    [InlineData("𠮷𝛼2", "𠮷𝛼2")]
    [InlineData("cafe\u0301", "caf\u00E9")]
    [InlineData("class", "class")]
    [InlineData("iffy", "iffy")]
    public void A_name_may_hold_any_letters(string written, string name) =>
        Assert.Equal(name, Assert.IsType<NameExpressionSyntax>(Expression(written)).Name.Text);

    [Fact]
    public void Spans_count_utf16_units_after_an_emoji() =>
        Assert.Equal("tail", Assert.IsType<BinarySyntax>(Expression("\"🐘\" + tail")).Right.Span.Text);
}
