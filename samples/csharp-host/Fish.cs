namespace Pond;

// The other part of this class is generated from "agent Fish", with a property for each field.
public partial class Fish
{
    private const double RatePerDay = 0.002;

    public bool IsLegal => Length >= Model.Parameters.MinimumCatch;

    // Values have the units that the model declares: the limit and Length are in cm, the result is in mm.
    public partial double Growth(double limit)
    {
        // This Random is the rule's own stream, so a seed gives the same run on any number of threads.
        var appetite = 0.5 + Random.Uniform();
        return 10 * (limit - Length) * RatePerDay * appetite;
    }
}
