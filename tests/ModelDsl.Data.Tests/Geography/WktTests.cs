using ModelDsl.Data.Geography;

namespace ModelDsl.Data.Tests.Geography;

/// <summary>A text is read rightly, doubted or refused. Expected values are from GDAL 3.6.2, for 11°E 51°N.</summary>
public class WktTests
{
    private const string Wgs84 = "DATUM[WGS_1984,SPHEROID[s,6378137,298.257223563]]";
    private const string Sphere = "DATUM[d,SPHEROID[s,6370997,0]]";
    private const string Grs80 = "SPHEROID[s,6378137,298.257222101]";
    private const string International = "SPHEROID[s,6378388,297]";
    private const string Centre = "longitude_of_center,10 latitude_of_center,50";
    private static readonly Vec Place = new(11, 51);

    [Theory]
    [InlineData(Sphere, "Lambert_Azimuthal_Equal_Area", Centre, 69977.392, 111662.986)]
    [InlineData(Sphere, "Lambert_Azimuthal_Equal_Area", "central_meridian,10 latitude_of_origin,90", 74231.455, -4252717.189)]
    [InlineData(Sphere, "Albers", Centre + " standard_parallel_1,45 standard_parallel_2,55", 69714.738, 112081.487)]
    [InlineData(Wgs84, "Albers", Centre + " standard_parallel_1,45 standard_parallel_2,45", 70627.933, 111106.517)]
    [InlineData(Wgs84, "Cassini", Centre, 70195.525, 111714.770)]
    [InlineData(Wgs84, "Polyconic", Centre, 70195.525, 111714.746)]
    [InlineData(Wgs84, "Hotine_Oblique_Mercator", Centre + " azimuth,90 rectified_grid_angle,90", 70206.280, 111713.716)]
    [InlineData(Wgs84, "Mercator_Auxiliary_Sphere", "False_Easting,1000 Central_Meridian,15", -444277.963, 6621293.723)]
    [InlineData(Wgs84, "Transverse_Mercator", "Longitude_Of_Origin,9", 140389.452, 5653990.279)]
    public void A_projection_agrees_with_GDAL(string datum, string method, string parameters, double x, double y) =>
        AssertPlaces(Projected(datum, method, parameters), new(x, y));

    [Fact]
    public void The_sphere_of_an_extension_is_used() => AssertPlaces(
        Projected(Wgs84, "Mercator_1SP", "scale_factor,1", """,EXTENSION["PROJ4","+proj=merc +a=6378137 +b=6378137 +wktext"]"""),
        new(1224514.399, 6621293.723));

    [Fact]
    public void A_title_does_not_make_a_web_Mercator() => AssertPlaces(
        Projected(Wgs84, "Transverse_Mercator", "central_meridian,9", title: "From Web Mercator"), new(140389.452, 5653990.279));

    [Theory]
    [InlineData("500000", "1", 32632, 640333.296, 5651728.683)]
    [InlineData("1640416.667", "0.304800609601219", null, 2100826.823, 18542379.853)]
    public void A_code_counts_only_if_the_text_agrees(string easting, string unit, int? code, double x, double y)
    {
        var system = Projected(
            Wgs84,
            "Transverse_Mercator",
            $"central_meridian,9 scale_factor,0.9996 false_easting,{easting}",
            $",UNIT[u,{unit}],AUTHORITY[EPSG,32632]");

        AssertPlaces(system, new(x, y));
        Assert.Equal(code, system.Epsg);
    }

    [Theory]
    [InlineData("Cassini")]
    [InlineData("Polyconic")]
    public void A_narrow_projection_gives_no_place_far_from_its_meridian(string method)
    {
        var system = Projected(Wgs84, method, "central_meridian,0");

        Assert.True(double.IsNaN(system.FromDegrees(new(126, 60)).X));
        Assert.True(double.IsNaN(system.ToDegrees(new(-12e6, -12e6)).X));
    }

    [Theory]
    [InlineData("DATUM[D_Moon_2000,SPHEROID[s,1737400,0]]", "Mercator", Centre, "", "1737.4 km, not on the Earth. Save")]
    [InlineData("DATUM[d,SPHEROID[s,6378137,0.00335]]", "Cassini", Centre, "", "inverse flattening")]
    [InlineData("DATUM[d," + Grs80 + ",TOWGS84[1,2]]", "Cassini", Centre, "", "neither three nor seven")]
    [InlineData("DATUM[\"St._Stephen_(Ferro)\",SPHEROID[s,6376045,310]]", "Cassini", Centre, "", "axes point south and west")]
    [InlineData(Wgs84, "Cassini", Centre, ",AXIS[X,SOUTH],AXIS[Y,WEST]", "axes point south and west")]
    [InlineData(Wgs84, "Transverse_Mercator", Centre, ",AXIS[Y,WEST],AXIS[X,SOUTH]", "axes point south and west")]
    [InlineData(Wgs84, "Transverse_Mercator", Centre, ",EXTENSION[PROJ4,+proj=tmerc +axis=wsu]", "\"+axis=wsu\"")]
    [InlineData(Wgs84, "Transverse_Mercator", Centre, ",UNIT[u,0]", "not positive")]
    [InlineData(Wgs84, "Transverse_Mercator", "Zone,32", "", "parameter \"Zone\"")]
    [InlineData(Wgs84, "Transverse_Mercator", "XY_Plane_Rotation,10", "", "with these parameters")]
    [InlineData(Wgs84, "Mercator_1SP", Centre, "", "with these parameters")]
    [InlineData(Wgs84, "Cassini", "Scale_Factor,1.001", "", "with these parameters")]
    [InlineData(Wgs84, "Oblique_Mercator", Centre + " azimuth,120", "", "with these parameters")]
    [InlineData(Wgs84, "Albers", "standard_parallel_1,0 standard_parallel_2,0", "", "with these parameters")]
    public void What_would_be_misplaced_is_refused(string datum, string method, string parameters, string more, string cause) =>
        Assert.Contains(cause, Assert.Throws<DataException>(() => Projected(datum, method, parameters, more)).Message);

    [Theory]
    [InlineData("D_ETRS_1989," + Grs80, null)]
    [InlineData("NAD83_High_Accuracy_Reference_Network," + Grs80, null)]
    [InlineData("D_Kuwait_Utility," + Grs80, "up to 350 m off")]
    [InlineData("D_Unheard_Of," + Grs80 + ",TOWGS84[0,0,0]", null)]
    [InlineData("D_Unheard_Of," + International + ",TOWGS84[0,0,0]", "up to 3000 m")]
    [InlineData("D_OSGB_1936," + International, "up to 3000 m")]
    [InlineData("D_European_1950," + International, "about 30 m off")]
    [InlineData("D_European_1950," + International + ",TOWGS84[-87,-98,-121,0,0,0,0]", "about 30 m off")]
    [InlineData("D_European_1950," + International + ",TOWGS84[-104,-101,-140]", null)]
    [InlineData("D_MGI,SPHEROID[s,6377397.155,299.1528128]", "up to 350 m off")]
    public void A_doubtful_datum_says_how_far_off_it_may_be(string datum, string? size)
    {
        var caveat = CoordinateSystem.FromWkt($"GEOGCS[g,DATUM[{datum}]]", "f").Caveat;

        Assert.Equal(size is null, caveat is null);
        Assert.Contains(size ?? "", caveat ?? "");
    }

    [Fact]
    public void A_code_has_the_doubt_of_its_datum() =>
        Assert.Matches("NAD27 .* about 30 m off", Assert.Single(CoordinateSystem.FromEpsg(26715, "f").DoubtsAbout([])));

    [Theory]
    [InlineData("TOWGS84[-104,-101,-140]],AUTHORITY[EPSG,4230]", 11.0011296359067, 51.0007480533858)]
    [InlineData("TOWGS84[0,0,0]]", 11, 51.0008039040854)]
    public void A_stated_shift_is_applied(string clauses, double x, double y)
    {
        var system = CoordinateSystem.FromWkt($"GEOGCS[g,DATUM[d,{International},{clauses}]", "f");

        Assert.InRange((system.ToDegrees(new(x, y)) - Place).Length, 0, 1e-6);
    }

    private static CoordinateSystem Projected(
        string datum, string method, string parameters, string more = "", string title = "p")
    {
        var clauses = string.Concat(parameters.Split(' ').Select(p => $",PARAMETER[{p}]"));
        return CoordinateSystem.FromWkt($"PROJCS[{title},GEOGCS[g,{datum}],PROJECTION[{method}]{clauses}{more}]", "f");
    }

    private static void AssertPlaces(CoordinateSystem system, Vec expected)
    {
        Assert.InRange((system.FromDegrees(Place) - expected).Length, 0, 0.1);
        Assert.InRange((system.ToDegrees(expected) - Place).Length, 0, 2e-6);
    }
}
