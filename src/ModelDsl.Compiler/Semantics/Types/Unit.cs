namespace ModelDsl.Compiler.Semantics;

/// <summary>
/// How a quantity is read and written. Values are held in SI: <c>si = written * Numerator / Denominator</c>.
/// The factor is a fraction so that <c>20 cm</c> is the double nearest to 0.2.
/// </summary>
internal sealed record Unit(string Name, double Numerator, double Denominator, Dimension Dimension)
{
    public static Unit Plain { get; } = new("", 1, 1, Dimension.None);

    public bool IsScaled => Numerator != Denominator;

    public double ToSi(double written) => written * Numerator / Denominator;
}
