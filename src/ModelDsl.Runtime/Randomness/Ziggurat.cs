using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>
/// Marsaglia and Tsang's ziggurat (2000). The density is covered by 256 layers of equal area; about 98 draws in 100 fall
/// in the part of their layer that is wholly under the curve, and cost one multiplication.
/// </summary>
internal static class Ziggurat
{
    private const int Layers = 256;
    private const double NormalTail = 3.6541528853610088;
    private const double NormalLayerArea = 0.004928673233974655;
    private const double ExponentialTail = 7.69711747013105;
    private const double ExponentialLayerArea = 0.003949659822581557;

    // Layer i is as wide as entry i, and lies between the heights of entries i and i + 1. Layer 0 includes the tail.
    private static readonly double[] NormalWidths = Widths(normal: true, NormalTail, NormalLayerArea);
    private static readonly double[] NormalHeights = Heights(normal: true, NormalWidths);
    private static readonly double[] ExponentialWidths = Widths(normal: false, ExponentialTail, ExponentialLayerArea);
    private static readonly double[] ExponentialHeights = Heights(normal: false, ExponentialWidths);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Normal(ref Rng rng)
    {
        var bits = rng.Next();
        var layer = (int)bits & (Layers - 1);
        var x = ((long)bits >> 11) * (1.0 / (1L << 52)) * NormalWidths[layer];
        return Math.Abs(x) < NormalWidths[layer + 1] ? x : NormalAtEdge(rng.Fork(), layer, x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Exponential(ref Rng rng)
    {
        var bits = rng.Next();
        var layer = (int)bits & (Layers - 1);
        var x = Rng.ToReal(bits) * ExponentialWidths[layer];
        return x < ExponentialWidths[layer + 1] ? x : ExponentialAtEdge(rng.Fork(), layer, x);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double NormalAtEdge(Rng rng, int layer, double x)
    {
        if (layer > 0)
        {
            return HeightIn(NormalHeights, layer, rng.Real()) < Density(normal: true, x) ? x : Normal(ref rng);
        }

        while (true)
        {
            var beyond = Exponential(ref rng) / NormalTail;
            if (2 * Exponential(ref rng) > beyond * beyond)
            {
                return Math.CopySign(NormalTail + beyond, x);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double ExponentialAtEdge(Rng rng, int layer, double x)
    {
        if (layer == 0)
        {
            return ExponentialTail + Exponential(ref rng);
        }

        return HeightIn(ExponentialHeights, layer, rng.Real()) < Density(normal: false, x) ? x : Exponential(ref rng);
    }

    private static double HeightIn(double[] heights, int layer, double share) =>
        heights[layer] + share * (heights[layer + 1] - heights[layer]);

    private static double Density(bool normal, double x) => Math.Exp(normal ? -0.5 * x * x : -x);

    private static double[] Widths(bool normal, double tail, double area)
    {
        var widths = new double[Layers + 1];
        widths[0] = area / Density(normal, tail);
        widths[1] = tail;
        for (var i = 2; i < Layers; i++)
        {
            var logHeight = Math.Log(area / widths[i - 1] + Density(normal, widths[i - 1]));
            widths[i] = normal ? Math.Sqrt(-2 * logHeight) : -logHeight;
        }

        return widths;
    }

    private static double[] Heights(bool normal, double[] widths) => Array.ConvertAll(widths, x => Density(normal, x));
}
