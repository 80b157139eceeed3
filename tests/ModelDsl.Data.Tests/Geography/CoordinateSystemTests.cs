using ModelDsl.Data.Geography;

namespace ModelDsl.Data.Tests.Geography;

/// <summary>Expected values are from PROJ 9.1 (cs2cs, proj and geod).</summary>
public class CoordinateSystemTests
{
    private const string Grs80 =
        """GEOGCS["g",DATUM["d",SPHEROID["s",6378137,298.257222101]],UNIT["Degree",0.0174532925199433]]""";

    // Where PROJ picks a regional datum shift, the tolerance is two metres.
    [Theory]
    [InlineData(32736, 31.5, -24, 347421.6447, 7344960.9830, 0.001)]
    [InlineData(32633, 13.4, 52.5, 391390.7313, 5817855.2408, 0.001)]
    [InlineData(32601, 179.5, 60, 304838.8273, 6656575.8591, 0.001)]
    [InlineData(25832, 10, 53.55, 566253.4558, 5933921.4209, 0.001)]
    [InlineData(26915, -93.2, 44.9, 484210.1529, 4971860.3302, 2)]
    [InlineData(28355, 145, -37.8, 323920.5507, 5814491.0188, 0.001)]
    [InlineData(31983, -46.6, -23.5, 336625.1319, 7400218.8603, 0.001)]
    [InlineData(3857, 18.5, 54.4, 2059410.5797, 7246278.4415, 0.001)]
    [InlineData(3395, 18.5, 54.4, 2059410.5797, 7211509.5765, 0.01)]
    [InlineData(3035, -3.7, 40.4, 3159401.6966, 2027957.6324, 0.05)]
    [InlineData(3034, 25, 60, 4813845.1207, 3747440.1144, 0.01)]
    [InlineData(27700, -0.12, 51.5, 530591.1664, 179571.0654, 0.05)]
    [InlineData(2154, 7.26, 43.7, 1043310.2914, 6298259.4456, 0.01)]
    [InlineData(28992, 6.56, 53.2, 233370.7242, 579899.5114, 0.05)]
    [InlineData(31467, 9.2, 48.8, 3514768.3347, 5406965.6935, 2)]
    [InlineData(2054, 31.5, -24, -50876.3226, 2655378.9469, 0.001)]
    [InlineData(22291, 31.5, -24, -50898.9787, 2655080.8832, 0.05)]
    [InlineData(5070, -122.3, 47.6, -1965839.8612, 3007787.2514, 2)]
    [InlineData(3577, 151.2, -33.9, 1759614.4160, -3832061.6648, 0.01)]
    [InlineData(2193, 174.8, -41.3, 1750697.5213, 5426376.6232, 0.001)]
    [InlineData(2056, 8.54, 47.37, 2683186.2856, 1247156.7441, 0.05)]
    [InlineData(2157, -6.26, 53.35, 715845.9360, 734720.3310, 0.001)]
    [InlineData(3006, 18.07, 59.33, 674647.8821, 6580824.5756, 0.001)]
    [InlineData(3067, 24.9, 60.2, 383587.7703, 6675536.6452, 0.001)]
    [InlineData(2180, 21, 52.2, 636640.4670, 483432.2008, 0.001)]
    public void An_EPSG_code_gives_the_reference_coordinates(int code, double lon, double lat, double x, double y, double metres)
    {
        var system = CoordinateSystem.FromEpsg(code, "f");

        Assert.InRange((system.FromDegrees(new(lon, lat)) - new Vec(x, y)).Length, 0, metres);
        Assert.InRange((system.ToDegrees(new(x, y)) - new Vec(lon, lat)).Length * 50e3, 0, metres);
    }

    [Theory]
    [InlineData("Lambert_Conformal_Conic",
        "Central_Meridian,-74 Latitude_Of_Origin,40 Standard_Parallel_1,41 Standard_Parallel_2,40.5",
        1027686.4190, 291470.4564)]
    [InlineData("Lambert_Conformal_Conic_1SP", "central_meridian,-74 latitude_of_origin,40 scale_factor,0.999",
        1027661.6811, 291183.2098)]
    [InlineData("Mercator", "Central_Meridian,150 Standard_Parallel_1,41", 38568237.1854, 12286597.9419)]
    public void A_projection_in_feet_is_read_from_text(string method, string parameters, double x, double y)
    {
        var clauses = string.Concat($"{parameters} False_Easting,1000000".Split(' ').Select(p => $"PARAMETER[{p}],"));
        var system = CoordinateSystem.FromWkt(
            $"""PROJCS["p",{Grs80},PROJECTION["{method}"],{clauses}UNIT["Foot",0.3048]]""", "f");

        Assert.InRange((system.FromDegrees(new(-73.9, 40.8)) - new Vec(x, y)).Length, 0, 0.01);
        Assert.InRange((system.ToDegrees(new(x, y)) - new Vec(-73.9, 40.8)).Length, 0, 1e-7);
    }

    [Theory]
    [InlineData("D_OSGB_1936", true)]
    [InlineData("D_Unheard_Of", false)]
    public void A_datum_is_shifted_by_its_name_or_else_is_doubted(string datum, bool known)
    {
        var system = CoordinateSystem.FromWkt(
            $"""
            PROJCS["Grid", GEOGCS["g", DATUM["{datum}", SPHEROID["Airy_1830", 6377563.396, 299.3249646]]],
              PROJECTION["Transverse_Mercator"], PARAMETER["False_Easting", 400000], PARAMETER["False_Northing", -100000],
              PARAMETER["Central_Meridian", -2], PARAMETER["Scale_Factor", 0.9996012717], PARAMETER["Latitude_Of_Origin", 49]]
            """,
            "f");

        Assert.Equal(known, (system.FromDegrees(new(-0.12, 51.5)) - new Vec(530591.17, 179571.07)).Length < 0.1);
        Assert.Equal(known, system.Caveat is null);
    }

    [Theory]
    [InlineData("urn:ogc:def:crs:OGC:1.3:CRS84", 4326)]
    [InlineData("urn:ogc:def:crs:EPSG::32736", 32736)]
    [InlineData("urn:ogc:def:crs:EPSG:6.6:4326", 4326)]
    [InlineData("epsg:3857", 3857)]
    [InlineData("http://www.opengis.net/def/crs/EPSG/0/25832", 25832)]
    public void The_usual_spellings_of_a_name_are_understood(string name, int code) =>
        Assert.Equal(code, CoordinateSystem.FromName(name, "f").Epsg);

    [Theory]
    [InlineData("Projection    GEOGRAPHIC\r\nDatum         WGS84\r\nUnits         DD\r\nParameters\r\n", 4326)]
    [InlineData("Projection UTM\nZone 36\nDatum WGS84\nUnits METERS\nXshift 0.0\nYshift 10000000.0", 32736)]
    [InlineData("Projection UTM\nZone -36\nSpheroid WGS84", 32736)]
    [InlineData("Projection UTM\nZone 15\nDatum NAD83\nSpheroid GRS80", 26915)]
    public void The_old_ArcInfo_form_is_understood(string text, int code) =>
        Assert.Equal(code, CoordinateSystem.FromWkt(text, "f").Epsg);

    [Fact]
    public void The_sinusoidal_grid_of_MODIS_gives_the_reference_coordinates()
    {
        var system = CoordinateSystem.FromWkt(
            """PROJCS["p",GEOGCS["g",DATUM["d",SPHEROID["s",6371007.181,0]]],PROJECTION["Sinusoidal"],UNIT["m",1]]""", "f");
        Assert.InRange((system.FromDegrees(new(31.5, -24)) - new Vec(3199824.6413, -2668681.2474)).Length, 0, 0.001);
        Assert.InRange((system.ToDegrees(new(3199824.6413, -2668681.2474)) - new Vec(31.5, -24)).Length, 0, 1e-8);
    }

    [Fact]
    public void An_unknown_code_asks_for_a_prj_file() =>
        Assert.Matches(
            @"^a\.csv: .*EPSG:2263.*\.prj", Assert.Throws<DataException>(() => CoordinateSystem.FromEpsg(2263, "a.csv")).Message);

    [Theory]
    [InlineData("+proj=utm", "not well-known text")]
    [InlineData("Projection UTM\nZone 15\nDatum NAD83\nUnits FEET", "old ArcInfo form")]
    [InlineData("PROJCS[\"p\"," + Grs80 + ",PROJECTION[\"Krovak\"],AXIS[\"Southing\",SOUTH]]", "axes point south and west")]
    [InlineData("PROJCS[\"p\"," + Grs80 + ",PROJECTION[\"Krovak\"],PARAMETER[XY_Plane_Rotation,0]]", "axes point south and west")]
    [InlineData("GEOGCS[\"g\",DATUM[\"d\"", "ends in the middle")]
    [InlineData("PROJCS[\"p\"," + Grs80 + ",PROJECTION[\"Robinson\"]]", "'robinson' is not supported")]
    public void Text_that_cannot_be_used_says_why(string wkt, string cause) =>
        Assert.Contains(cause, Assert.Throws<DataException>(() => CoordinateSystem.FromWkt(wkt, "a.prj")).Message);

    [Theory]
    [InlineData(31.5, -24, 29.05, -24, 33.95, -24, 498558.5)]
    [InlineData(31.5, -24, 33.9, -26, 33.9, -22, 443034.1)]
    [InlineData(10, 70, 4, 69, 16, 71, 508513.9)]
    [InlineData(180, -17, 178, -18, -178, -16, 479988.3)]
    [InlineData(0, 90, 0, 88, 180, 88, 446774.1)]
    public void The_plane_of_a_run_is_true_to_a_thousandth_across_500_km(
        double lon, double lat, double lon1, double lat1, double lon2, double lat2, double geodesic)
    {
        var plane = new LocalProjection(new(lon, lat));

        Assert.InRange((plane.ToMetres(new(lon1, lat1)) - plane.ToMetres(new(lon2, lat2))).Length / geodesic, 0.999, 1.001);
        Assert.InRange((plane.ToDegrees(plane.ToMetres(new(lon1, lat1))) - new Vec(lon1, lat1)).Length, 0, 1e-8);
    }

    [Fact]
    public void The_plane_is_exact_far_from_its_origin() =>
        Assert.InRange(
            (new LocalProjection(new(31.5, -24)).ToMetres(new(45, -10)) - new Vec(1493251.4966, 1518455.8402)).Length, 0, 0.001);

    [Fact]
    public void The_plane_is_centred_across_the_antimeridian() =>
        Assert.Equal(new Vec(-179.5, -17), LocalProjection.Around([new(179, -18), new(-178, -16)]).Origin);
}
