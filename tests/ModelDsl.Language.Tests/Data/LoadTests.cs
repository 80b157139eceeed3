using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Data;

public class LoadTests : DataFixture
{
    private static readonly TestModel Model = new("""
        model Loading
        enum Sex { female, male }
        layer Park: geo from "park.geojson"
        layer Field: plane(10 km, 10 km, wrap: true)
        layer Board: grid(5, 5, wrap: true, capacity: 1)
        object Species { name: text, mass: kg, rare = false }
        agent Deer on Park { sex: Sex, mass: kg, age = 1, born: date?, twice = mass * 2 }
        agent Hare on Field { name = "" }
        agent Pawn on Board
        statistic species: kg = sum(s.mass for s in Species where not s.rare)
        statistic accented = count(s in Species where s.name == "élan")
        statistic deer = count(Deer)
        statistic males = count(d in Deer where d.sex == male)
        statistic mass: kg = sum(d.mass for d in Deer)
        statistic twice: kg = sum(d.twice for d in Deer)
        statistic age = sum(d.age for d in Deer)
        statistic born = sum((d.born ?? "2000-01-01").month for d in Deer)
        statistic lon = first(longitude(d) for d in Deer)
        statistic area: km^2 = Park.area
        statistic hare: km = sum(h.x + 10 * h.y for h in Hare)
        statistic pawn = sum(p.x + 10 * p.y for p in Pawn)
        scenario Tables {
          until 0
          init {
            load Species from "species.csv"
            load Deer from "deer.csv" with dates: "dd/MM/yyyy" { mass from "weight" in g, age = 5 }
            load Hare from "hares.csv" { x from "e", y from "n" }
            load Pawn from "pawns.csv"
          }
        }
        scenario Shapes extends Tables { bind Deer from "deer.geojson" { mass from "kilos", sex = female } }
        scenario West extends Shapes { area from "west.geojson" }
        scenario Box extends Tables { area 31.24, -24.26, 31.26, -24.24 }
        scenario OffMap { until 0; init { load Hare from "hares.geojson" } }
        """);

    public LoadTests()
    {
        Folder.Write("species.csv", "Name;Mass;Rare;Notes\nroe;22,5;no;x\nred;160;;y\ne\u0301lan;400;yes;z\n");
        Folder.Write(
            "deer.csv", "lat,lon,SEX,weight,age,born\n-24.25,31.25,Male,30000,,03/04/2010\n-24.28,31.3,female,20000,2,\n");
        Folder.Write("hares.csv", "e,n\n2.5,7\n");
        Folder.Write("pawns.csv", "x,y\n1,2\n4,0\n");
        Features("deer.geojson", (Point(1, 1), """ "kilos": 10 """), (Box(6, 6, 8, 8), """ "kilos": 5, "sex": "male" """));
        Features("west.geojson", (Box(-5, -5, 5, 15), ""));
    }

    [Fact]
    public void Tables_are_loaded_onto_every_kind_of_layer()
    {
        Expect(
            Model.Run(In()), "species=182.5 deer=2 males=1 mass=50 twice=100 age=7 born=5 lon=31.25 area=100 hare=72.5 pawn=25");
        Assert.Empty(Warnings);
    }

    [Fact]
    public void An_accent_saved_apart_from_its_letter_matches_the_model() => Expect(Model.Run(In()), "accented=1");

    [Fact]
    public void A_scenario_rebinds_a_load_to_features() => Expect(Model.Run(In("Shapes")), "deer=2 males=1 mass=15 age=10");

    [Theory]
    [InlineData("West", "deer=1 mass=10 area=50")]
    [InlineData("Box", "deer=1 mass=30")]
    public void A_scenario_restricts_the_area(string scenario, string expected)
    {
        Expect(Model.Run(In(scenario)), expected);
        Assert.Contains(Warnings, warning => warning.EndsWith("left out: 1 of 2 rows.", StringComparison.Ordinal));
    }

    [Fact]
    public void Rows_outside_the_layer_are_kept_and_counted()
    {
        Folder.Write("deer.csv", "lon,lat,sex,weight\n31.25,-24.25,male,1\n31.9,-24.25,male,1\n");

        Expect(Model.Run(In()), "deer=2");
        Assert.Contains("kept: 1 of 2 rows, the first at line 3", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("deer.csv", "lon,lat,sex,weight\n31.25,-24.25,mael,1\n", "is not one of")]
    [InlineData("deer.csv", "lon,lat,sex,wieght\n31.25,-24.25,male,1\n", "There is no column \"weight\"")]
    [InlineData("deer.csv", "lon,lat,sex,weight\n31.25,-24.25,male,heavy\n", "is not a number")]
    [InlineData("deer.csv", "lat,lon,sex,weight\n31.25,-24.25,male,1\n", "swapped")]
    [InlineData("hares.csv", "e,n\n320000,7310000\n", "is outside Field")]
    [InlineData("pawns.csv", "x,y\n7,1\n", "is outside Board")]
    [InlineData("pawns.csv", "x,y\n1,1\n1,1\n", "is full")]
    [InlineData("pawns.csv", "lon,lat\n1,1\n", "mean nothing off the map")]
    public void A_fault_in_a_table_names_the_file_and_the_cause(string file, string text, string cause)
    {
        Folder.Write(file, text);
        var message = Refusal(Model);

        Assert.Contains(file, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void GeoJson_on_a_plane_is_taken_as_it_stands_with_a_warning()
    {
        Folder.Write("hares.geojson", """{ "type": "Point", "coordinates": [3, 4] }""");

        Expect(Model.Run(In("OffMap")), "hare=43");
        Assert.Contains("takes the numbers as they are", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("layer Data: raster<m> from \"height.asc\"", "Data.at(position + vector(1 m, 0 m)) ?? 0 m")]
    [InlineData("layer Data: features from \"park.geojson\"", "1 m * count(Data within 5 m of position + vector(1 m, 0 m))")]
    public void Map_data_beside_a_plane_is_refused(string layer, string reading)
    {
        Grid("height.asc", 2, (_, _) => 1);
        var model = new TestModel($$"""
            model OnPlane
            layer Field: plane(1 km, 1 km)
            {{layer}}
            agent Hare on Field { seen = 0 m; on tick { seen = {{reading}} } }
            """);

        Assert.Contains("the model has no geo layer", Refusal(model));
    }
}
