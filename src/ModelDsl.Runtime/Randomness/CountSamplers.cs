namespace ModelDsl.CompilerServices;

/// <summary>The distributions of whole numbers. Their parameters have been checked, except for a frequency's weights.</summary>
internal static class CountSamplers
{
    // Hörmann's rejection methods hold from this mean on; below it a search from zero is faster anyway.
    private const double LargeMean = 10;

    /// <summary>Exactly uniform from 0 to <paramref name="most"/>.</summary>
    public static ulong UpTo(Rng rng, ulong most)
    {
        var shift = (int)ulong.LeadingZeroCount(most | 1);
        while (true)
        {
            var value = rng.Next() >> shift;
            if (value <= most)
            {
                return value;
            }
        }
    }

    public static int Frequency(double uniform, ReadOnlySpan<double> weights, int site)
    {
        var total = 0.0;
        foreach (var weight in weights)
        {
            if (!(weight >= 0))
            {
                ValueFault.OfReals(site, "frequency needs weights of 0 or more, but got {0}", weight);
            }

            total += weight;
        }

        if (!(total > 0 && total <= double.MaxValue))
        {
            ValueFault.OfReals(site, "frequency needs weights with a finite sum above 0, but they add up to {0}", total);
        }

        // Counting, unlike stopping at the choice, has no branch to mispredict.
        var target = Math.Min(uniform * total, Math.BitDecrement(total));
        var (index, sum) = (0, 0.0);
        foreach (var weight in weights)
        {
            sum += weight;
            index += sum <= target ? 1 : 0;
        }

        return index;
    }

    public static long Poisson(Rng rng, double mean)
    {
        if (mean >= LargeMean)
        {
            return LargePoisson(rng, mean);
        }

        // The chance of zero is at least 1 - mean, which spares rare events the exponential.
        var rest = rng.Real();
        if (rest < 1 - mean)
        {
            return 0;
        }

        var count = 0;
        for (var mass = Math.Exp(-mean); rest >= mass && mass > 1e-18; mass *= mean / ++count)
        {
            rest -= mass;
        }

        return count;
    }

    public static long Binomial(Rng rng, long n, double p)
    {
        if (p > 0.5)
        {
            return n - Binomial(rng, n, 1 - p);
        }

        if (n * p >= LargeMean)
        {
            return LargeBinomial(rng, n, p);
        }

        var rest = rng.Real();
        if (rest < 1 - n * p)
        {
            return 0;
        }

        // Below 1e-5, 1 - p has lost too many of p's digits, and three terms of the logarithm's series are exact.
        var mass = Math.Exp(n * (p < 1e-5 ? -p * (1 + p * (0.5 + p / 3)) : Math.Log(1 - p)));
        var odds = p / (1 - p);
        var count = 0;
        for (; rest >= mass && mass > 1e-18 && count < n; count++)
        {
            rest -= mass;
            mass *= odds * (n - count) / (count + 1);
        }

        return count;
    }

    /// <summary>Hörmann's transformed rejection, PTRS (1993).</summary>
    private static long LargePoisson(Rng rng, double mean)
    {
        var b = 0.931 + 2.53 * Math.Sqrt(mean);
        var a = -0.059 + 0.02483 * b;
        var squeeze = 0.9277 - 3.6224 / (b - 2);
        while (true)
        {
            var (count, margin, v) = Propose(ref rng, a, b, mean, 0.43);
            if (margin >= 0.07 && v <= squeeze)
            {
                return count;
            }

            var height = v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (margin * margin) + b);
            if (count >= 0 && Math.Log(height) <= LogPoisson(count, mean))
            {
                return count;
            }
        }
    }

    /// <summary>Hörmann's transformed rejection, BTRS (1993).</summary>
    private static long LargeBinomial(Rng rng, long n, double p)
    {
        var (mean, failures) = (n * p, n * (1 - p));
        var sd = Math.Sqrt(mean * (1 - p));
        var b = 1.15 + 2.53 * sd;
        var a = -0.0873 + 0.0248 * b + 0.01 * p;
        while (true)
        {
            var (count, margin, v) = Propose(ref rng, a, b, mean, 0.5);
            if (count < 0 || count > n)
            {
                continue;
            }

            if (margin >= 0.07 && v <= 0.92 - 4.2 / b)
            {
                return count;
            }

            // A binomial's mass is, but for a constant, that of two Poisson counts: successes and failures.
            var mode = (long)(mean + p);
            var logRatio = LogPoisson(count, mean) + LogPoisson(n - count, failures)
                - LogPoisson(mode, mean) - LogPoisson(n - mode, failures);
            if (Math.Log(v * (2.83 + 5.1 / b) * sd / (a / (margin * margin) + b)) <= logRatio)
            {
                return count;
            }
        }
    }

    /// <summary>A candidate from the hat that both methods share; a negative count is to be rejected.</summary>
    private static (long Count, double Margin, double V) Propose(ref Rng rng, double a, double b, double mean, double shift)
    {
        var u = rng.Real() - 0.5;
        var margin = 0.5 - Math.Abs(u);

        // The mean's whole part is added as an integer, so that counts beyond 2^53 keep their last digits.
        var whole = Math.Floor(mean);
        var offset = Math.Floor((2 * a / margin + b) * u + (mean - whole) + shift);
        return (Math.Abs(offset) < 1e18 ? (long)whole + (long)offset : -1, margin, rng.PositiveReal());
    }

    /// <summary>The logarithm of a Poisson mass in Loader's form (2000), in which no large terms cancel.</summary>
    private static double LogPoisson(long count, double mean)
    {
        if (count < 10)
        {
            ReadOnlySpan<double> factorials = [1, 1, 2, 6, 24, 120, 720, 5040, 40320, 362880];
            return count * Math.Log(mean) - mean - Math.Log(factorials[(int)count]);
        }

        double k = count;
        var stirlingError = (1.0 / 12 - (1.0 / 360 - 1.0 / 1260 / (k * k)) / (k * k)) / k;
        var v = (k - mean) / (k + mean);
        var deviance = Math.Abs(v) < 0.01
            ? (k - mean) * v + 2 * k * v * v * v * (1.0 / 3 + v * v * (1.0 / 5 + v * v / 7))
            : k * Math.Log(k / mean) + mean - k;
        return -deviance - stirlingError - 0.5 * Math.Log(Math.Tau * k);
    }
}
