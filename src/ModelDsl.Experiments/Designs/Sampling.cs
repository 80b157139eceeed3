using ModelDsl.CompilerServices;

namespace ModelDsl.Experiments;

/// <summary>Places in the unit cube.</summary>
internal static class Sampling
{
    /// <summary>Each axis is cut into as many slices as there are places, and each slice holds one.</summary>
    public static double[][] LatinHypercube(int count, int dimensions, Rng random)
    {
        var places = Enumerable.Range(0, count).Select(_ => new double[dimensions]).ToArray();
        for (var axis = 0; axis < dimensions; axis++)
        {
            var slices = Permutation(count, ref random);
            for (var i = 0; i < count; i++)
            {
                places[i][axis] = (slices[i] + random.Real()) / count;
            }
        }

        return places;
    }

    /// <summary>Halton's sequence with each digit permuted at random, which fills the cube more evenly than chance.</summary>
    public static IEnumerable<double[]> ScrambledHalton(int count, int dimensions, Rng random)
    {
        var axes = new List<int[][]>();
        foreach (var prime in Primes().Take(dimensions))
        {
            axes.Add(new int[(int)Math.Ceiling(40 / Math.Log2(prime))][]);
            for (var digit = 0; digit < axes[^1].Length; digit++)
            {
                axes[^1][digit] = Permutation(prime, ref random);
            }
        }

        return Enumerable.Range(0, count).Select(index => axes.Select(digits => Mirrored(index, digits)).ToArray());
    }

    public static int[] Permutation(int count, ref Rng random)
    {
        var items = Enumerable.Range(0, count).ToArray();
        random.Shuffle(items);
        return items;
    }

    private static double Mirrored(int index, int[][] digits)
    {
        var (value, weight) = (0.0, 1.0);
        foreach (var permutation in digits)
        {
            weight /= permutation.Length;
            value += permutation[index % permutation.Length] * weight;
            index /= permutation.Length;
        }

        return value;
    }

    private static IEnumerable<int> Primes() => Enumerable.Range(2, int.MaxValue - 2)
        .Where(number => Enumerable.Range(2, (int)Math.Sqrt(number) - 1).All(divisor => number % divisor != 0));
}
