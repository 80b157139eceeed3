using ModelDsl.Compiler.Syntax;
using static ModelDsl.Compiler.Tests.Syntax.Parsing;

namespace ModelDsl.Compiler.Tests.Syntax;

public class DeclarationSyntaxTests
{
    private const string ReservedWords = "if then else let for while in where within of here and or not div mod per create kill "
        + "die return move schedule repeat true false none self";

    private const string UsesOfAName = """
        enum NAME { NAME, other }
        param NAME: NAME = NAME in NAME..NAME
        var NAME: list<NAME>
        statistic NAME = NAME
        record NAME = NAME every NAME
        record NAME { NAME, NAME = NAME } where NAME
        event NAME(NAME: NAME?) extends NAME priority NAME every NAME
        layer NAME: grid(NAME, NAME: NAME) in NAME { NAME: int from "a" }
        level NAME every NAME perceives NAME, NAME influences NAME
        hierarchy { NAME within NAME by NAME }
        agent NAME extends NAME on NAME {
          NAME: NAME
          NAME = NAME +
            NAME
          var NAME = 1
          fn NAME(NAME: int) = NAME
          action NAME()
          body NAME on NAME { }
          on every NAME in turn {
            let NAME = NAME.NAME
            NAME = -NAME; NAME += 1; NAME[NAME] = 1; NAME.NAME(); NAME(NAME)
            if let NAME = NAME and NAME is NAME { kill NAME }
            for NAME in NAME within NAME of NAME where NAME { move toward NAME by NAME }
            f(NAME for NAME in NAME,
              NAME is NAME)
            create NAME at NAME
            schedule NAME after NAME
            cancel NAME
            activate NAME
            load NAME from "a" { NAME from "b" }
          }
        }
        aggregation NAME into NAME { take NAME: NAME within NAME of NAME; affinity NAME; remember NAME in NAME { NAME = NAME } }
        scenario NAME extends NAME { until NAME; set NAME = NAME; area NAME, NAME, NAME, NAME }
        """;

    [Theory]
    [InlineData("time continuous in s granularity 1 ms", "Time(IsContinuous Unit=<s> Granularity=1<ms>)")]
    [InlineData("unit acre = 4 m^2", "UnitDeclaration(acre Value=4<m2>)")]
    [InlineData("enum E {\na,\nb\nc,\n}", "Enum(E [EnumValue(a), EnumValue(b), EnumValue(c)])")]
    [InlineData("param a = b in 1..2", "Param(a b Range=Range(1 2))")]
    [InlineData("tally a: 1/day", "Tally(a Type=UnitType(<day-1>))")]
    [InlineData("var a: map<text, L.cell?>", "Global(a Type=NamedType(map [text, OptionalType(PartType(L cell))]))")]
    [InlineData("fn f(a: m = 1) -> int = a", "Function(f [Parameter(a m Default=1)] ResultType=int Value=a)")]
    [InlineData("extern fn f(): kg/m^2", "Function(f ResultType=UnitType(<kg m-2>) IsExtern)")]
    [InlineData("init { }", "Rule(Trigger(Create) {})")]
    [InlineData("on monthly 1 in turn { }", "Rule(Trigger(Monthly Argument=1) InTurn {})")]
    [InlineData("agent A on L extends B", "Agent(A Base=B Layer=L)")]
    [InlineData(
        "object A {\na: list<A>\nb: A?\nc = 1, d: int }",
        "Object(A [Field(a Type=NamedType(list [A])), Field(b Type=OptionalType(A)), Field(c Default=1), Field(d Type=int)])")]
    [InlineData("event E every 2 priority 1 extends B", "Event(E Base=B Priority=1 Every=2)")]
    [InlineData(
        "layer L: raster<m> from \"f\" in F", "Layer(L Kind=LayerKind(raster ValueType=m) Level=F Source=DataSource('f'))")]
    [InlineData("layer L { cell from G { }; node { }; edge { } }", "Layer(L [Part(Cell Raster=G), Part(Node), Part(Edge)])")]
    [InlineData("level F every 1 perceives S, T influences S", "Level(F Every=1 [S, T] [S])")]
    [InlineData(
        "hierarchy { A within B by F, G; A complements C }",
        "Hierarchy([LevelRelation(A Within B [F, G]), LevelRelation(A Complements C)])")]
    [InlineData(
        "aggregation F into T after G { take a: A[1..2] within 3 m of b where c; after H; split when d; restore x in a { } }",
        "Aggregation(F T [G, H] [Take(a A Count=Range(1 2) Radius=3<m> Centre=b Where=c)] SplitWhen=d [Restore(x Role=a {})])")]
    [InlineData("statistic a \"A\": km = b", "Statistic(a Label='A' Type=km b)")]
    [InlineData("record a = T every 1", "ValueRecord(a T Every=1)")]
    [InlineData(
        "record a = T { b, c: km = d } where e every 1",
        "TableRecord(a T [RecordColumn(b), RecordColumn(c Type=km Value=d)] Where=e Every=1)")]
    [InlineData("consistency { compare a, b; replications 2; tolerance 3 }", "Consistency([a, b] Replications=2 Tolerance=3)")]
    [InlineData("scenario S { until 100 init { } }", "Scenario(S Until=100 Init={})")]
    [InlineData(
        "scenario S { bind W from \"f\"\narea -1, 2, 3, 4 }",
        "Scenario(S [Bind(W DataSource('f'))] Area=Area([Unary(Negate 1), 2, 3, 4]))")]
    public void Each_declaration_has_its_parts(string text, string shape) =>
        Assert.Equal(shape, Shape(Declarations(text).Single()));

    [Fact]
    public void Every_keyword_that_is_not_reserved_works_as_any_name()
    {
        var keywords = Enumerable.Range(1, MarsLexer.ruleNames.Length)
            .Select(type => MarsLexer.DefaultVocabulary.GetLiteralName(type)?.Trim('\''))
            .Where(word => word?.All(char.IsLetter) == true)
            .Except(ReservedWords.Split(' '))
            .ToList();
        var expected = Shape(Declarations(UsesOfAName));

        Assert.Contains("action", keywords);
        Assert.All(keywords, word =>
            Assert.Equal(expected.Replace("NAME", word), Shape(Declarations(UsesOfAName.Replace("NAME", word)))));
    }

    [Theory]
    [InlineData("param WORD = 1")]
    [InlineData("agent A { WORD: int }")]
    [InlineData("enum E { WORD, other }")]
    [InlineData("fn f(WORD: int) = 1")]
    [InlineData("fn WORD() = 1")]
    public void A_reserved_word_is_refused_as_a_name(string template) => Assert.All(ReservedWords.Split(' '), word =>
    {
        var error = Assert.Single(Parse($"model M\n{template.Replace("WORD", word)}").Diagnostics);
        Assert.Equal(("MARS1009", word), (error.Kind.Id, error.Span.Text));
    });

    [Fact]
    public void Doc_comments_belong_to_what_follows_them()
    {
        var tree = ParseValid("/// One.\n/// Two.\nmodel M\n//// Rule\nagent A {\n  /// Age.\n  a = 1 /// Trailing.\n  b = 2\n}");

        var agent = (AgentSyntax)tree.Declarations.Single();
        Assert.Equal("One.\nTwo.", tree.Doc);
        Assert.Null(agent.Doc);
        Assert.Equal(["Age.", null], agent.Members.Select(member => member.Doc));
    }
}
