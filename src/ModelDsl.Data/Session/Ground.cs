using ModelDsl.CompilerServices;
using ModelDsl.Data.Geography;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;

namespace ModelDsl.Data.Session;

/// <summary>The plane of a run, the areas of its geo layers, and the part of them that the scenario keeps.</summary>
internal sealed class Ground
{
    private const double EarthRadius = 6371e3;
    private GeoArea? first;
    private Outline? restriction;
    private Box uncut = Box.Empty;

    public IMapProjection? Projection { get; private set; }

    public GeoArea? Restriction { get; private set; }

    /// <summary>The area that other data is compared with.</summary>
    public GeoArea? Area => first ?? Restriction;

    public void Restrict(Outline outline) =>
        restriction = Projection is null
            ? outline
            : throw new InvalidOperationException("The scenario's area must be given first.");

    /// <summary>The plane of the run; the first call centres it on the scenario's area or else on these points.</summary>
    public IMapProjection ProjectionFor(IEnumerable<Vec> degrees)
    {
        if (Projection is null)
        {
            var own = degrees.ToList();
            Projection = LocalProjection.Around(own);
            if (restriction is not null && LocalProjection.Around(restriction.Degrees) is var other
                && (own.Count == 0 || Reach(restriction.Degrees, other) < Reach(own, Projection)))
            {
                Projection = other;
            }

            Restriction = restriction is null ? null : new(restriction.Surface(Projection), Projection);
        }

        return Projection;

        static double Reach(IEnumerable<Vec> points, IMapProjection plane) => points.Max(point => plane.ToMetres(point).Length);
    }

    public GeoArea? Default()
    {
        if (restriction is not null)
        {
            ProjectionFor([]);
        }

        return Restriction ?? Area;
    }

    public GeoArea Add(Outline outline)
    {
        var projection = ProjectionFor(outline.Degrees);
        var surface = outline.Surface(projection);
        uncut = uncut.With(Box.Of(surface.EnvelopeInternal));
        if (Restriction is not null)
        {
            var whole = surface.Area;
            surface = Shapes.Surface([OverlayNGRobust.Overlay(surface, Restriction.Surface, SpatialFunction.Intersection)]);
            if (surface.Area == 0)
            {
                var (own, wanted) = (Words(outline.Degrees), Words(restriction!.Degrees));
                throw new DataException(
                    outline.Report.Path, $"It lies outside the scenario's area: it spans {own}, and the scenario {wanted}.");
            }

            outline.Report.Note($"The scenario keeps {100 * surface.Area / whole:0.#}% of its {whole / 1e6:#,0.###} km².");
        }

        var area = new GeoArea(surface, projection);
        outline.Report.Note($"The area is {area.Size / 1e6:#,0.###} km².");
        var stretch = Math.Cosh(Math.Max(-area.Min.X, area.Max.X) / EarthRadius) - 1;
        if (stretch > 0.001)
        {
            outline.Report.Warn(
                $"The area is so wide that distances at its eastern or western edge are {100 * stretch:0.##}% too long.");
        }

        first ??= area;
        return area;
    }

    /// <summary>Refuses points that miss the area altogether, but would hit it with longitude and latitude exchanged.</summary>
    public void RefuseSwapped(IReadOnlyList<Vec> degrees, Func<string, DataException> fault)
    {
        if (Area is not { } area || degrees.Count == 0)
        {
            return;
        }

        var bounds = uncut.With(area.Bounds);
        var sample = Enumerable.Range(0, Math.Min(degrees.Count, 1000))
            .Select(i => degrees[(int)((long)i * degrees.Count / Math.Min(degrees.Count, 1000))]);
        if (!degrees.Any(Hits) && sample.Average(p => Math.Abs(p.X) <= 90 && Hits(new(p.Y, p.X)) ? 1 : 0) >= 0.5)
        {
            throw fault(
                "Longitude and latitude seem to be swapped: no position lies in the area, but exchanged they do. Exchange them "
                + "in the file; for a table, `x from \"...\"` can name the longitude and `y from \"...\"` the latitude.");
        }

        bool Hits(Vec point) => bounds.Contains(area.Projection.ToMetres(point));
    }

    public static string Words(IEnumerable<Vec> degrees) => Box.Of(degrees) is var box && box.IsEmpty
        ? "nothing"
        : FormattableString.Invariant(
            $"longitude {box.MinX:0.###} to {box.MaxX:0.###} and latitude {box.MinY:0.###} to {box.MaxY:0.###}");
}
