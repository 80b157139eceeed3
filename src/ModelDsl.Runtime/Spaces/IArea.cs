namespace ModelDsl.CompilerServices;

/// <summary>The ground of a <c>geo</c> layer, in metres. Safe to use from several threads, and free of allocation.</summary>
public interface IArea
{
    IMapProjection Projection { get; }

    Vec Min { get; }

    Vec Max { get; }

    /// <summary>In square metres.</summary>
    double Size { get; }

    bool Contains(Vec point);
}
