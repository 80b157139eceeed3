namespace ModelDsl;

/// <summary>The language's <c>vector</c>: a point or a direction in two dimensions.</summary>
public readonly record struct Vec(double X, double Y)
{
    public double Length => Math.Sqrt(X * X + Y * Y);

    public static Vec operator +(Vec a, Vec b) => new(a.X + b.X, a.Y + b.Y);

    public static Vec operator -(Vec a, Vec b) => new(a.X - b.X, a.Y - b.Y);

    public static Vec operator -(Vec a) => new(-a.X, -a.Y);

    public static Vec operator *(Vec a, double factor) => new(a.X * factor, a.Y * factor);

    public static Vec operator *(double factor, Vec a) => a * factor;

    public static Vec operator /(Vec a, double divisor) => new(a.X / divisor, a.Y / divisor);

    public override string ToString() => FormattableString.Invariant($"({X}, {Y})");
}
