namespace ModelDsl.Experiments;

/// <summary>One statistic in full and in dynamic detail, over the seeds that gave it a number in both.</summary>
/// <param name="Difference">Dynamic less full, seed by seed.</param>
/// <param name="Unmatched">The seeds that gave it a number in only one of the two.</param>
internal sealed record Comparison(string Statistic, double FullMean, double DynamicMean, Estimate Difference, int Unmatched)
{
    /// <summary>The distance between the means, as a fraction of the mean in full detail.</summary>
    public double Dissimilarity => Relative(Math.Abs(Difference.Mean));

    /// <summary>The lower end of the 95% interval: 0 if the means could be equal.</summary>
    public double Low => Relative(Math.Max(0, Math.Abs(Difference.Mean) - Difference.Margin));

    public double High => Relative(Math.Abs(Difference.Mean) + Difference.Margin);

    public static Comparison Of(string statistic, IEnumerable<(double? Full, double? Dynamic)> seeds)
    {
        var all = seeds.ToList();
        var pairs = all.FindAll(pair => pair is (not null, not null))
            .ConvertAll(pair => (Full: pair.Full!.Value, Dynamic: pair.Dynamic!.Value));
        return new Comparison(
            statistic,
            Estimate.Of(pairs.Select(pair => pair.Full)).Mean,
            Estimate.Of(pairs.Select(pair => pair.Dynamic)).Mean,
            Estimate.Of(pairs.Select(pair => pair.Dynamic - pair.Full)),
            all.Count(pair => pair.Full.HasValue != pair.Dynamic.HasValue));
    }

    /// <summary>A statistic that could not be compared is not within any tolerance.</summary>
    public bool IsWithin(double tolerance) => Unmatched == 0 && Dissimilarity <= tolerance;

    private double Relative(double distance) => distance == 0 ? 0 : distance / Math.Abs(FullMean);
}
