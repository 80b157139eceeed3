using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Tests.Semantics.Checks;

public class HierarchyTests
{
    [Theory]
    [InlineData("MARS6001", "A within B by AB; «B within A by BA»", "A within B by AB; B within C by BC; A within C by AC")]
    [InlineData("MARS6002", "A within B by AB; «B complements A»", "A within B by AB; B complements C")]
    [InlineData(
        "MARS6002", "A within B by AB; B within C by BC; A complements D; «C complements D»", "A complements D; C complements D")]
    [InlineData(
        "MARS6003",
        "A within B by AB; B complements C; C within D by CD; «D complements A»",
        "A within B by AB; B complements D; C within D by CD; C complements A")]
    [InlineData("MARS6004", "«A within B»", "A within B by AB")]
    [InlineData("MARS6005", "«A within B by CB»", "C within B by CB")]
    [InlineData("MARS6005", "«A within B by AC»", "A within C by AC")]
    [InlineData("MARS6005", "«A within A by AB»", "A within A by AS")]
    [InlineData("MARS6005", "«A within B by AS»", "A within A by AS, ST")]
    [InlineData("MARS6005", "«A within A by AW»", "B within B by BW")]
    [InlineData("MARS6007", "«A complements B by AB»", "A complements B")]
    public void The_hierarchy_keeps_the_graph_rules(string id, string failing, string passing)
    {
        Marked.Reports(id, Levels(failing));
        Marked.Passes(Levels(passing));
    }

    [Fact]
    public void A_cycle_is_spelled_out_with_every_edge_and_still_gets_its_types()
    {
        var source = Levels("A within B by AB; A within D by AD; B within C by BC; «C within A by CA»");

        var cycle = Marked.Reports("MARS6001", source);

        Assert.Equal("The level 'A' lies within itself: A within B, B within C, C within A.", cycle.Message);
        Assert.Equal(
            ["A within B by AB", "B within C by BC", "C within A by CA"], cycle.Related.Select(place => place.Span.Text));
        Assert.True(Marked.Compile(source).CanEmit);
    }

    [Fact]
    public void An_aggregation_needs_an_edge() =>
        Marked.Reports("MARS6006", Levels("A complements C") + "aggregation «Form» into InB { take x: InA }");

    [Fact]
    public void An_edge_that_lacks_its_aggregation_is_one_fault() =>
        Assert.Equal(
            "Add 'by Form'.",
            Marked.Reports("MARS6004", Levels("«A within B»") + "aggregation Form into InB { take x: InA }").Hint);

    [Theory]
    [InlineData("MARS6008", "agent T { body a on OnA { }; body «d» on OnD { } }")]
    [InlineData("MARS6008", "layer Loose; agent T { body a on OnA { }; body «l» on Loose { } }; agent U extends T")]
    [InlineData("MARS6009", "layer Too in A; agent T { body a on OnA { }; body «b» on Too { } }")]
    public void Bodies_lie_in_complementary_levels_one_in_each(string id, string agent)
    {
        var levels = Levels("A complements B; C complements B");
        Marked.Reports(id, levels + agent);
        Marked.Passes(levels + "agent T { body a on OnA { }; body c on OnC { } }");
    }

    [Theory]
    [InlineData("take x: InA[«5..2»]", "take x: InA[2..2]")]
    [InlineData("take x: InA; take y: InA[«0..0»]", "take x: InA; take y: InA[0..1]")]
    [InlineData("take x: InA[«-1..2»]", "take x: InA[1..2]")]
    [InlineData("take x: InA[«0..2»]; take y: InA[0..3]", "take x: InA[0..2]; take y: InA[1..3]")]
    public void A_group_must_be_possible(string failing, string passing)
    {
        var levels = Levels("A within B by Form");
        Marked.Reports("MARS6012", $"{levels}aggregation Form into InB {{ {failing} }}");
        Marked.Passes($"{levels}aggregation Form into InB {{ {passing} }}");
    }

    [Fact]
    public void Aggregations_cannot_wait_for_each_other()
    {
        var cycle = Marked.Reports("MARS6013", Ordered("after Two", "after Three", "after «One»", "after One"));

        Assert.Contains("One after Two, Two after Three, Three after One", cycle.Message);
        Assert.Equal(3, cycle.Related.Count);
        Marked.Reports("MARS6013", Ordered("after «One»", "", "", ""));
    }

    [Fact]
    public void An_aggregation_ranks_just_above_all_that_it_comes_after()
    {
        var source = Ordered("after Two, Three", "after Three", "", "");

        Marked.Passes(source);
        var ranks = AggregationOrder.Ranks(Marked.Compile(source).Model);
        Assert.Equal(["Three Four", "Two", "One"], ranks.Select(rank => string.Join(" ", rank)));
    }

    private static string Ordered(params string[] clauses) =>
        Levels("A within B by One, Two, Three, Four") + string.Join("\n", new[] { "One", "Two", "Three", "Four" }
            .Zip(clauses, (name, clause) => $"aggregation {name} into InB {clause} {{ take x: InA }}"));

    /// <summary>
    /// Declares each aggregation with a name such as AB, which merges InA into InB. InS, InT and InW are spirits.
    /// </summary>
    private static string Levels(string hierarchy)
    {
        var levels = "ABCD".Select(name => $"level {name} every 1; layer On{name} in {name}\n");
        var aggregations = hierarchy.Split([' ', ';', ',', '«', '»'])
            .Where(word => word.Length == 2 && word.All(char.IsUpper))
            .Select(name => $"aggregation {name} into In{name[1]} {{ take x: In{name[0]}[2..3] }}\n");
        return $$"""
            {{string.Concat(levels)}}
            agent InA { goal = 1; body a on OnA { } }
            agent InB on OnB; agent InC on OnC; agent InD on OnD
            agent InS { goal = 2 }; agent InT; agent InW { goal = "far" }
            hierarchy { {{hierarchy}} }
            {{string.Concat(aggregations)}}
            """;
    }
}
