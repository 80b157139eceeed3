namespace ModelDsl.CompilerServices;

/// <summary>An item in a <see cref="Ranking"/>: the lowest score comes first, then tie, then item.</summary>
internal readonly struct Ranked(double score, long tie, long item) : IComparable<Ranked>
{
    public readonly double Score = score;
    public readonly long Tie = tie;
    public readonly long Item = item;

    public int CompareTo(Ranked other) =>
        Score != other.Score ? Score.CompareTo(other.Score)
        : Tie != other.Tie ? Tie.CompareTo(other.Tie)
        : Item.CompareTo(other.Item);
}

/// <summary>The one queue type of all choices in merging, so that a run compiles a single heap.</summary>
internal sealed class Ranking : PriorityQueue<int, Ranked>
{
    public void Add(double score, long tie, long item = 0) => Enqueue(0, new Ranked(score, tie, item));

    public bool TryTake(out Ranked first) => TryDequeue(out _, out first);
}
