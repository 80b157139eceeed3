namespace ModelDsl.Compiler.Semantics;

/// <summary>
/// The built-in operations. Arguments are reals unless a comment says otherwise, and none is optional. "Absent" means
/// that the operation can have no value.
/// </summary>
internal enum Intrinsic
{
    // Abs, Min, Max, Clamp(x, low, high) and Sign take all ints or all reals; Min and Max take two or more, or dates.
    Abs,
    Min,
    Max,
    Clamp,
    Sign,

    // A plain real to an int. Round takes halves away from zero.
    Floor,
    Ceil,
    Round,
    Sqrt,
    Exp,
    Ln,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Atan2,
    Tanh,

    // Vector(x, y); Polar(length, angle); Rotate(vector, angle); the rest take vectors. Direction of zero is zero.
    Vector,
    Polar,
    VectorX,
    VectorY,
    VectorLength,
    Direction,
    Angle,
    Rotate,
    Dot,

    /// <summary>Of a number (shown in its type's unit), bool, text, date, enum or vector.</summary>
    ToText,
    TextLength,
    TextContains,

    // Draws. Chance(p); Uniform(low, high); UniformInt(int low, int high); Triangular(low, high, mode); Normal(mean, sd);
    // Lognormal(mu, sigma) of the logarithm; Exponential(mean); Gamma(shape, scale); Beta(a, b); Weibull(shape, scale);
    // Pareto(shape, minimum); Poisson(mean); Binomial(int trials, p); Frequency(value, weight, value, weight, ...).
    Chance,
    Uniform,
    UniformInt,
    Triangular,
    Normal,
    Lognormal,
    Exponential,
    Gamma,
    Beta,
    Weibull,
    Pareto,
    Poisson,
    Binomial,
    Frequency,
    RandomDirection,

    // No arguments. Dt is allowed only where a periodic rule is running, and Date only with a start.
    Now,
    Dt,
    Date,

    // A date to an int. Weekday is 1 for Monday.
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
    Weekday,
    DayOfYear,

    // The first argument is the collection. Those that change it have an assignable one.
    // Add(item); Insert(int, item); Remove(item or key); RemoveAt(int); Contains(item or key); IndexOf(item), absent;
    // Take and Peek give the first item and Last the last, absent; Sort orders numbers, text or dates; Shuffle draws.
    Length,
    Contains,
    IndexOf,
    Peek,
    Last,
    Add,
    Insert,
    Remove,
    RemoveAt,
    Take,
    Clear,
    Sort,
    Shuffle,

    // The subject is the tally. Mean, Min, Max, Variance and Sd are absent without enough values.
    TallyAdd,
    TallyCount,
    TallySum,
    TallyMean,
    TallyMin,
    TallyMax,
    TallyVariance,
    TallySd,

    /// <summary>The subject is an agent or object type. Deaths may have a text literal, the cause.</summary>
    Births,
    Deaths,

    /// <summary>The id of an agent, object, cell, feature, node or edge.</summary>
    Id,

    // The subject is a layer with a space. Width and Height are ints on a grid. LayerContains takes a vector.
    // CellAt(int, int) is absent outside; RandomEmptyCell is an optional. CellX, CellY and CellIsEmpty take a cell.
    // FromDegrees(longitude, latitude) gives a position on the map; Longitude and Latitude take one.
    Width,
    Height,
    LayerArea,
    LayerContains,
    RandomPoint,
    RandomCell,
    RandomEmptyCell,
    CellAt,
    CellX,
    CellY,
    CellIsEmpty,
    FromDegrees,
    Longitude,
    Latitude,

    // The subject is the raster. RasterAt takes a vector and the zonal ones a feature; all but Count and Sum are absent
    // for no data. PixelValue takes a cell that comes from the raster, and is absent for no data.
    RasterAt,
    PixelValue,
    ZonalCount,
    ZonalSum,
    ZonalMean,
    ZonalMin,
    ZonalMax,

    /// <summary>
    /// The subject is a column of a series, as a field of its layer. Takes a vector (the reader's place, where it has one
    /// on the map), then perhaps a date; or nothing. Absent for no data.
    /// </summary>
    SeriesValue,

    // The first argument is a feature. FeatureContains then takes a vector or a feature, and FeatureIntersects a feature.
    FeatureContains,
    FeatureIntersects,
    FeatureLength,
    FeatureArea,
    FeatureRandomPoint,

    // The subject is the network. AddNode([vector]); Connect(node, node[, length]) gives the edge; Disconnect(node, node);
    // EdgeBetween(node, node) and RandomNode are optionals; Path(node, node) is a list of nodes, absent without one;
    // EdgeFrom, EdgeTo and EdgeLength take an edge; EdgeOf(agent) is the optional edge that it is on.
    AddNode,
    Connect,
    Disconnect,
    EdgeBetween,
    RandomNode,
    Path,
    EdgeFrom,
    EdgeTo,
    EdgeLength,
    EdgeOf,

    // The subject is the level. ShortenStep takes a duration.
    LevelStep,
    ShortenStep,
    ResetStep,

    /// <summary>The subject is a body, and the argument its agent.</summary>
    IsActive,

    /// <summary>Stops the run. The argument is a text literal, the cause.</summary>
    Fail,

    /// <summary>Later draws come from the stream that the subject and the int argument name.</summary>
    UseStream,
}
