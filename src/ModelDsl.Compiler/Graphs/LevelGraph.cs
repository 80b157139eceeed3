namespace ModelDsl.Compiler.Graphs;

/// <summary>An inclusion of one level in another, or else their complementarity.</summary>
internal readonly record struct LevelLink(int From, int To, bool IsInclusion);

internal enum LevelFaultKind
{
    InclusionCycle,
    NestedAndComplementary,
    CycleThroughComplements,
}

/// <param name="Cycle">A closed path that starts with an inclusion. An arc's edge is the index of its link.</param>
internal sealed record LevelFault(LevelFaultKind Kind, IReadOnlyList<Arc> Cycle);

/// <summary>The rules of IRM4MLS on a hierarchy of numbered levels. A link from a level to itself is exempt from them.</summary>
internal sealed class LevelGraph
{
    private readonly int _count;
    private readonly List<Arc> _inclusions = [];
    private readonly List<Arc> _complements = [];

    // Levels share a number here if they are complementary, directly or not.
    private readonly int[] _scales;

    public LevelGraph(int count, IReadOnlyList<LevelLink> links)
    {
        _count = count;
        foreach (var (link, index) in links.Select((link, index) => (link, index)).Where(pair => pair.link.From != pair.link.To))
        {
            (link.IsInclusion ? _inclusions : _complements).Add(new Arc(link.From, link.To, index));
            if (!link.IsInclusion)
            {
                _complements.Add(new Arc(link.To, link.From, index));
            }
        }

        _scales = new Digraph(count, _complements).Components();
    }

    public bool AreComplementary(int first, int second) => _scales[first] == _scales[second];

    /// <summary>For each tangle of levels, only the plainest kind of fault in it: the others may be its consequences.</summary>
    public IEnumerable<LevelFault> Faults()
    {
        var whole = new Digraph(_count, [.. _inclusions, .. _complements]);
        var inclusions = new Digraph(_count, _inclusions);
        var complements = new Digraph(_count, _complements);
        var tangles = whole.Components();
        var cycles = inclusions.Cycles().ToLookup(cycle => tangles[cycle[0].From]);
        foreach (var tangle in _inclusions.Where(arc => tangles[arc.From] == tangles[arc.To]).GroupBy(arc => tangles[arc.From]))
        {
            foreach (var cycle in cycles[tangle.Key])
            {
                yield return new LevelFault(LevelFaultKind.InclusionCycle, cycle);
            }

            if (cycles.Contains(tangle.Key))
            {
                continue;
            }

            var nesting = NestingWithinOneScale(inclusions, tangle, level => tangles[level] == tangle.Key);
            if (nesting is null)
            {
                yield return new LevelFault(LevelFaultKind.CycleThroughComplements, whole.CycleThrough(tangle.First(), tangles));
                continue;
            }

            var back = complements.ShortestPath([nesting[^1].To], level => level == nesting[0].From, _ => true)!;
            yield return new LevelFault(LevelFaultKind.NestedAndComplementary, [.. nesting, .. back]);
        }
    }

    private IReadOnlyList<Arc>? NestingWithinOneScale(Digraph inclusions, IEnumerable<Arc> tangle, Func<int, bool> isInTangle) =>
        tangle
            .Select(arc => arc.From)
            .Distinct()
            .GroupBy(level => _scales[level])
            .Select(scale => inclusions.ShortestPath([.. scale], level => _scales[level] == scale.Key, isInTangle))
            .FirstOrDefault(path => path is not null);
}
