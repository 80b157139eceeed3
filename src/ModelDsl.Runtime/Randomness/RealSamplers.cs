using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>The continuous distributions that take more than a line. Their parameters have been checked.</summary>
internal static class RealSamplers
{
    public static double Triangular(double uniform, double low, double high, double mode)
    {
        var width = high - low;
        if (width == 0)
        {
            return low;
        }

        var peak = (mode - low) / width;
        var share = uniform < peak ? Math.Sqrt(uniform * peak) : 1 - Math.Sqrt((1 - uniform) * (1 - peak));
        return Math.Min(low + width * share, high);
    }

    public static double Gamma(Rng rng, double shape) => shape >= 1
        ? LargeGamma(ref rng, shape)
        : LargeGamma(ref rng, shape + 1) * Math.Exp(-Ziggurat.Exponential(ref rng) / shape);

    public static double Beta(Rng rng, double a, double b)
    {
        if (a >= 1 && b >= 1)
        {
            return 1 / (1 + LargeGamma(ref rng, b) / LargeGamma(ref rng, a));
        }

        // With small shapes both gammas can underflow to zero, so their ratio is taken in logarithms.
        var logRatio = Math.Log(LargeGamma(ref rng, b + 1) / LargeGamma(ref rng, a + 1));
        var least = Math.Min(a, b);
        logRatio += (Ziggurat.Exponential(ref rng) * (least / a) - Ziggurat.Exponential(ref rng) * (least / b)) / least;
        return 1 / (1 + Math.Exp(logRatio));
    }

    /// <summary>Von Neumann's method: doubles the angle of a point in the unit disc, and needs no root or sine.</summary>
    [MethodImpl(Tuning.Hot)]
    public static Vec Direction(Rng rng)
    {
        while (true)
        {
            var bits = rng.Next();
            double x = (int)bits, y = (int)(bits >> 32);
            var square = x * x + y * y;
            if (square < 1L << 62 && square > 0)
            {
                return new Vec((x * x - y * y) / square, 2 * x * y / square);
            }
        }
    }

    /// <summary>Marsaglia and Tsang (2000), for a shape of 1 or more.</summary>
    private static double LargeGamma(ref Rng rng, double shape)
    {
        var d = shape - 1.0 / 3;
        var c = 1 / (3 * Math.Sqrt(d));
        while (true)
        {
            var x = Ziggurat.Normal(ref rng);
            var root = 1 + c * x;
            if (root <= 0)
            {
                continue;
            }

            var v = root * root * root;
            var u = rng.PositiveReal();
            if (u < 1 - 0.0331 * (x * x) * (x * x) || Math.Log(u) < 0.5 * x * x + d * (1 - v + Math.Log(v)))
            {
                return d * v;
            }
        }
    }
}
