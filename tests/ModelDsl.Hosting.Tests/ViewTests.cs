using Farm;

namespace ModelDsl.Hosting.Tests;

public class ViewTests
{
    private readonly FarmModel _farm = new();

    private Cow Cow => _farm.All<Cow>()[0];

    [Fact]
    public void Fields_are_read_in_their_declared_units()
    {
        Assert.Equal((500, 150, 1, true, "cow"), (Cow.Weight, Cow.Height, Cow.Calves, Cow.Tame, Cow.Name));
        Assert.Equal((new DateTime(2019, 5, 6), Breed.Angus, new Vec(1, 0.5)), (Cow.Born, Cow.Breed, Cow.Heading));
        Assert.Equal((null, null, null, null, null, null), (Cow.Friend, Cow.Best, Cow.Rank, Cow.Nickname, Cow.Cross, Cow.Notes));
        Assert.Equal([1000], Cow.Meals);
        Assert.Equal(1000, Cow.Yields["may"], 1e-9);
        Assert.Equal("nobody", Cow.Owner.Name);
    }

    [Fact]
    public void The_model_sees_what_the_host_writes()
    {
        _farm.All<Cow>().Skip(1).ToList().ForEach(other => (other.Tame, other.Meals) = (false, []));
        (Cow.Best, Cow.Height, Cow.Heading, Cow.Meals, _farm.Milk) = (25, 200, new Vec(3, 0), [250, 500], 500);
        _farm.Step();

        Assert.Equal(0.25 + 2 + 3000, _farm.Statistics.Echo);
        Assert.Equal(0.75, _farm.Statistics.Fed);
        Assert.Equal(0.508, _farm.Statistics.Milk!.Value, 1e-12);
    }

    [Fact]
    public void Every_type_of_field_keeps_what_is_written_over_a_step()
    {
        var (cow, bull, day) = (Cow, _farm.All<Bull>()[0], new DateTime(2000, 1, 2));
        (cow.Calves, cow.Name, cow.Born, cow.Breed, cow.Friend) = (long.MaxValue, "Ä\"", day, Breed.Jersey, bull);
        (cow.Rank, cow.Nickname, cow.Cross, cow.Notes, cow.Waiting) = (0, "", Breed.Angus, ["a"], [bull, cow]);
        cow.Yields = new Dictionary<string, double> { ["june"] = 2 };
        cow.Grudges = new Dictionary<Cow, Breed> { [bull] = Breed.Jersey };
        _farm.Step();

        Assert.Equal((long.MaxValue, "Ä\"", day, Breed.Jersey, bull), (cow.Calves, cow.Name, cow.Born, cow.Breed, cow.Friend));
        Assert.Equal((0, "", Breed.Angus), (cow.Rank, cow.Nickname, cow.Cross));
        Assert.Equal(["a"], cow.Notes);
        Assert.Equal([bull, cow], cow.Waiting);
        Assert.Equal((2, Breed.Jersey), (cow.Yields["june"], cow.Grudges[bull]));

        (cow.Rank, cow.Nickname, cow.Cross, cow.Notes, cow.Friend) = (null, null, null, null, null);
        Assert.Equal((null, null, null, null, null), (cow.Rank, cow.Nickname, cow.Cross, cow.Notes, cow.Friend));
    }

    [Fact]
    public void A_rule_goes_on_from_a_value_that_the_host_wrote_between_steps()
    {
        _farm.Step();
        Cow.Weight = 7;
        _farm.Step();
        Assert.InRange(Cow.Weight, 7, 8);
    }

    [Fact]
    public void No_time_passes_in_an_action_that_the_host_calls()
    {
        _farm.Step();
        Cow.Weight = 7;

        Cow.Graze(2);

        Assert.Equal(9, Cow.Weight);
    }

    [Fact]
    public void Values_that_the_model_cannot_hold_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => Cow.Breed = (Breed)7);
        Assert.Throws<ArgumentOutOfRangeException>(() => new FarmModel().Parameters.Favourite = (Breed)7);
        Assert.Throws<ArgumentNullException>(() => Cow.Owner = null!);
        Assert.Throws<ArgumentException>(() => Cow.Friend = new FarmModel().All<Cow>()[0]);
        Assert.Throws<ArgumentException>(() => _farm.All<Lab.Probe>());
    }

    [Fact]
    public void All_lists_a_type_with_its_subtypes_by_id()
    {
        var cattle = _farm.All<Cow>();

        Assert.Equal([1, 2, 3, 4], cattle.Select(cow => cow.Id));
        Assert.Same(cattle[3], Assert.Single(_farm.All<Bull>()));
        Assert.Equal((30, 500), (((Bull)cattle[3]).Horns, cattle[3].Weight));
        Assert.Same(_farm, cattle[3].Model);
    }

    [Fact]
    public void A_view_stays_with_its_agent_while_others_die()
    {
        _farm.Parameters.Cows = 1000;
        var cattle = _farm.All<Cow>();
        var (dead, survivor) = (cattle[0], cattle[999]);
        (survivor.Name, survivor.Friend, survivor.Waiting) = ("last", dead, [dead]);
        survivor.Grudges = new Dictionary<Cow, Breed> { [dead] = Breed.Angus };
        cattle.Take(999).ToList().ForEach(cow => cow.Doomed = true);
        _farm.RunUntil(3);

        Assert.Same(survivor, Cow);
        Assert.Equal(("last", 1000, true, null), (survivor.Name, survivor.Id, survivor.IsAlive, survivor.Friend));
        Assert.Equal([null], survivor.Waiting);
        Assert.Empty(survivor.Grudges);
        Assert.Equal((false, "Cow 1 (dead)"), (dead.IsAlive, dead.ToString()));
        Assert.Contains("IsAlive", Assert.Throws<InvalidOperationException>(() => dead.Name).Message);
        Assert.Throws<InvalidOperationException>(() => dead.Name = "ghost");
    }

    [Fact]
    public void Positions_are_in_the_terms_of_their_layer()
    {
        _farm.RunUntil(10);
        var ranger = _farm.All<Ranger>()[0].Position;

        Assert.Equal(1.01, Cow.Position.X, 1e-9);
        Assert.Equal(new Vec(2, 1), _farm.All<Hen>()[0].Position);
        Assert.True(ranger is { X: > 31 and < 31.1, Y: > -24 and < -23.9 }, ranger.ToString());
    }

    [Fact]
    public void Layers_cells_features_and_events_have_views()
    {
        _farm.Field.Rain += 1;

        Assert.Equal(5, _farm.Field.Rain, 1e-12);
        Assert.Equal(6, _farm.All<BarnCell>().Count(cell => cell.Straw == cell.X + 10 * cell.Y));
        Assert.Equal(["north", "south"], _farm.All<WellsFeature>().Select(well => well.Name));
        Assert.Equal(7, Assert.Single(_farm.All<Visit>()).Fee);
    }
}
