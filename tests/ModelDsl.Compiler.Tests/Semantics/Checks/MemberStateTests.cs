namespace ModelDsl.Compiler.Tests.Semantics.Checks;

public class MemberStateTests
{
    private const string Merge = "merge { pace = 1 }; ";
    private const string Restore = "; restore c { c.speed = pace; c.position = position }";

    [Theory]
    [InlineData("restore «c» { c.position = position }", "'speed'")]
    [InlineData("restore «c» { c.speed = pace }", "'position'")]
    [InlineData("restore «c» { c.position = position; if pace > 1 { c.speed = 1 } }", "'speed'")]
    [InlineData("restore «c» { c.position = position; repeat 2 { c.speed = 1 } }", "'speed'")]
    [InlineData("restore «c» { c.position = position; c.perhaps() }", "'speed'")]
    [InlineData("restore c { c.position = position; «c.speed» += 1 }", "'speed'")]
    [InlineData("restore c { c.speed = «c.position».x; c.position = position }", "'position'")]
    [InlineData("restore c { c.position = position; c.speed = «c.doubled()» }", "'speed'")]
    public void A_restore_of_freed_members_sets_all_that_has_no_default(string restore, string part)
    {
        Assert.Contains(part, Marked.Reports("MARS6014", Jams(Merge + restore)).Message);
        Marked.Passes(Jams(Merge + "remember c { was = c.speed }; " + restore));
    }

    [Theory]
    [InlineData("restore c { c.position = position; if pace > 1 { c.speed = 1 } else { c.speed = 2 }; c.speed *= 2 }")]
    [InlineData("restore c { c.position = position; c.stop(); c.speed = c.doubled() }")]
    [InlineData("restore c { c.speed = 1 }; restore c in cars { c.position = position * c.speed }")]
    public void Branches_functions_and_earlier_clauses_count_as_setting(string restore) => Marked.Passes(Jams(Merge + restore));

    [Fact]
    public void Freed_members_need_a_restore() =>
        Marked.Reports("MARS6014", Jams(Merge).Replace("take cars", "take «cars»"));

    [Fact]
    public void Freed_members_cannot_be_read_through_their_role()
    {
        const string Split = "split when any(c in «cars» where c.speed > 1)";

        Marked.Reports("MARS6015", Jams(Merge + Split + Restore));
        Marked.Passes(Jams(Merge + "remember c { was = c.speed }; " + Split + Restore));
    }

    [Fact]
    public void A_changing_field_that_restarts_from_its_default_is_a_warning()
    {
        const string Wear = "event Wear { for c in Car { c.miles += 1 } }";

        var warning = Marked.Reports("MARS6017", Jams(Merge + "restore «c» { c.speed = pace; c.position = position }") + Wear);

        Assert.Equal("c.miles += 1", Assert.Single(warning.Related).Span.Text);
        Marked.Passes(Jams(Merge + "restore c { c.speed = pace; c.position = position; c.miles = 1 }") + Wear);
    }

    [Fact]
    public void A_merge_sets_all_that_has_no_default()
    {
        Marked.Reports("MARS6016", Jams("merge { if chance(0.5) { pace = 1 } }" + Restore).Replace("Form into", "«Form» into"));
        Marked.Reports("MARS6016", Jams("affinity 1" + Restore).Replace("Form into", "«Form» into"));
        Marked.Reports("MARS6016", Jams("merge { pace = «pace» + 1 }" + Restore));
        Marked.Passes(Jams("merge { pace = position.x }" + Restore));
    }

    [Theory]
    [InlineData("layer Road: plane(9 km, 9 km) in Fine")]
    [InlineData("layer Road: geo in Fine from \"park.shp\"")]
    [InlineData("layer Road in Fine")]
    public void A_merge_sets_the_position_if_the_mean_of_the_members_means_nothing_there(string road)
    {
        string Model(string merge) =>
            Jams($"merge {{ pace = 1; {merge} }}; remember c {{ }}").Replace("layer Road: plane(9, 9) in Fine", road);

        Assert.All(
            ["", "position = position / 2", "if pace > 1 { position = vector(1, 1) }"],
            merge => Marked.Reports("MARS6018", Model(merge).Replace("Form into", "«Form» into")));
        Marked.Passes(Model("position = vector(1, 1)"));
    }

    private static string Jams(string clauses) => $$"""
        level Fine every 1
        level Coarse every 2
        hierarchy { Fine within Coarse by Form }
        layer Road: plane(9, 9) in Fine
        layer Map: plane(9, 9) in Coarse
        agent Car on Road {
          speed: real
          miles = 0
          ahead: Car?
          stops: list<int>
          fn stop() { speed = 0 }
          fn perhaps() { if miles > 0 { return }; speed = 0 }
          fn doubled() = 2 * speed
        }
        agent Jam on Map { pace: real }
        aggregation Form into Jam {
          take cars: Car[2..5]
          {{clauses}}
        }

        """;
}
