namespace ModelDsl.CompilerServices;

/// <summary>
/// The plane of a run's geographic layers: a transverse Mercator projection of WGS 84 with scale 1, whose origin is
/// <see cref="Origin"/>. Degrees are given as (longitude, latitude).
/// </summary>
public interface IMapProjection
{
    Vec Origin { get; }

    Vec ToMetres(Vec degrees);

    Vec ToDegrees(Vec metres);
}
