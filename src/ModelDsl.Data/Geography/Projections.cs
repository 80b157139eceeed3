using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace ModelDsl.Data.Geography;

/// <summary>Between the degrees of one datum and metres.</summary>
internal interface IProjection
{
    Vec Forward(Vec degrees);

    Vec Inverse(Vec metres);
}

/// <summary>The spherical formulas that web maps apply to WGS 84 degrees.</summary>
internal sealed class WebMercator : IProjection
{
    private const double Radius = 6378137;

    public Vec Forward(Vec degrees) =>
        new Vec(double.DegreesToRadians(degrees.X), Math.Asinh(Math.Tan(double.DegreesToRadians(degrees.Y)))) * Radius;

    public Vec Inverse(Vec metres) =>
        new(double.RadiansToDegrees(metres.X / Radius), double.RadiansToDegrees(Math.Atan(Math.Sinh(metres.Y / Radius))));
}

/// <summary>On a sphere, as MODIS has it.</summary>
internal sealed class Sinusoidal(double radius, double meridian, Vec falseOrigin) : IProjection
{
    private readonly double metresPerDegree = double.DegreesToRadians(radius);

    public Vec Forward(Vec degrees) =>
        new Vec(Math.IEEERemainder(degrees.X - meridian, 360) * Shrinking(degrees.Y), degrees.Y) * metresPerDegree + falseOrigin;

    public Vec Inverse(Vec metres)
    {
        var (along, latitude) = (metres - falseOrigin) / metresPerDegree;
        return new(Math.IEEERemainder(meridian + along / Shrinking(latitude), 360), latitude);
    }

    private static double Shrinking(double latitude) => Math.Cos(double.DegreesToRadians(latitude));
}

/// <summary>
/// A projection whose series or iteration holds only near its central meridian. A point counts as inside its domain if it
/// comes back to within a metre.
/// </summary>
internal sealed class NarrowProjection(IProjection inner) : IProjection
{
    private const double MetreInDegrees = 9e-6;
    private static readonly Vec Outside = new(double.NaN, double.NaN);

    public Vec Forward(Vec degrees)
    {
        var metres = inner.Forward(degrees);
        var miss = inner.Inverse(metres) - degrees;
        var east = Math.IEEERemainder(miss.X, 360) * Math.Cos(double.DegreesToRadians(degrees.Y));

        // Twice as lenient as the inverse, so that every point which that accepts leads back.
        return double.Hypot(east, miss.Y) < 2 * MetreInDegrees ? metres : Outside;
    }

    public Vec Inverse(Vec metres)
    {
        var degrees = inner.Inverse(metres);
        return (inner.Forward(degrees) - metres).Length < 1 && Math.Abs(degrees.Y) <= 90 ? degrees : Outside;
    }
}

/// <summary>A projection of ProjNET's, always given degrees and metres: units and datum shifts are applied around it.</summary>
internal sealed class LibraryProjection : IProjection
{
    private readonly MathTransform forward;
    private readonly MathTransform inverse;
    private readonly double meridian;

    public LibraryProjection(string method, Ellipsoid ellipsoid, params (string Name, double Value)[] parameters)
    {
        var factory = new CoordinateSystemFactory();
        var shape = factory.CreateEllipsoid(
            "ellipsoid", ellipsoid.Radius, ellipsoid.Radius * (1 - ellipsoid.Flattening), LinearUnit.Metre);
        var east = new AxisInfo("east", AxisOrientationEnum.East);
        var north = new AxisInfo("north", AxisOrientationEnum.North);
        var datum = factory.CreateHorizontalDatum("datum", DatumType.HD_Geocentric, shape, null);
        var degrees = factory.CreateGeographicCoordinateSystem(
            "degrees", AngularUnit.Degrees, datum, PrimeMeridian.Greenwich, east, north);
        var projection = factory.CreateProjection(
            method, method, [.. parameters.Select(p => new ProjectionParameter(p.Name, p.Value))]);
        var metres = factory.CreateProjectedCoordinateSystem("metres", degrees, projection, LinearUnit.Metre, east, north);
        meridian = parameters.First(p => p.Name == "central_meridian").Value;
        var transforms = new CoordinateTransformationFactory();
        forward = transforms.CreateFromCoordinateSystems(degrees, metres).MathTransform;
        inverse = transforms.CreateFromCoordinateSystems(metres, degrees).MathTransform;
    }

    public Vec Forward(Vec degrees) =>
        Apply(forward, degrees with { X = meridian + Math.IEEERemainder(degrees.X - meridian, 360) });

    public Vec Inverse(Vec metres)
    {
        var degrees = Apply(inverse, metres);
        return degrees with { X = Math.IEEERemainder(degrees.X, 360) };
    }

    private static Vec Apply(MathTransform transform, Vec point)
    {
        try
        {
            var (x, y) = transform.Transform(point.X, point.Y);
            return new(x, y);
        }
        catch (Exception e) when (e is ArgumentException or ArithmeticException or InvalidOperationException
            || e.GetType() == typeof(Exception))
        {
            // The point lies outside the projection's domain. The polyconic says so with a bare Exception.
            return new(double.NaN, double.NaN);
        }
    }
}
