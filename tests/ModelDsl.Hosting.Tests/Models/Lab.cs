using ModelDsl;

// Some of this breaks the rules on purpose, to test what the runtime does where the analyzer has been silenced.
#pragma warning disable MARS8004, MARS8005

namespace Lab;

public sealed partial class LabModel
{
    public partial double Metres(double value) => value * 1000;

    public partial string Shout(string words, long times, bool loud) =>
        string.Concat(Enumerable.Repeat(words, (int)times)) + (loud ? "!" : "");

    public partial DateTime Tomorrow(DateTime from) => from.AddDays(1);

    public partial Mood Flip(Mood mood) => mood == Lab.Mood.Calm ? Lab.Mood.Wild : Lab.Mood.Calm;

    public partial Vec Swap(Vec v) => new(v.Y, v.X);

    public partial double? Half(double? length) => length / 2;

    public partial Mood? MoodOf(string? name) => name is null ? null : Lab.Mood.Wild;

    public partial IReadOnlyList<double> Reversed(IReadOnlyList<double> lengths) => [.. lengths.Reverse()];

    public partial IReadOnlyDictionary<long, string> Inverse(IReadOnlyDictionary<string, long> ranks) =>
        ranks.ToDictionary(rank => rank.Value, rank => rank.Key);

    public partial Probe? Other(Probe probe) => probe.Neighbour;

    public partial Bench TheBench() => Parameters.Fault == Fault.ReturnsNull ? null! : All<Bench>()[0];

    public partial void Note() => Calls++;

    public partial double Peek() => Parameters.Fault == Fault.DrawsInStatistic ? Random.Uniform() : Calls;
}

public partial class Room
{
    public partial void Warm() => Heat++;
}

public partial class Probe
{
    public partial double Measure()
    {
        switch (Model.Parameters.Fault)
        {
            case Fault.Throws when Id == 2 && Model.Time == 3:
                throw new FormatException("The dial is stuck.");
            case Fault.WritesOther when Neighbour is { } other:
                other.Seen = 1;
                break;
            case Fault.WritesGlobal:
                Model.Calls++;
                break;
            case Fault.ReadsStatistic:
                return Model.Statistics.Charge ?? 0;
            case Fault.Steps:
                Model.Step();
                break;
        }

        // The agent's own age is already this step's; its neighbour's is still the last step's.
        Seen = Age - (Neighbour?.Age ?? 0);
        return Random.Uniform();
    }
}
