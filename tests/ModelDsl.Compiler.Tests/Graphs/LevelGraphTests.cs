using CsCheck;
using ModelDsl.Compiler.Graphs;

namespace ModelDsl.Compiler.Tests.Graphs;

public class LevelGraphTests
{
    private const int Count = 7;

    private static readonly Gen<LevelLink[]> Links = Gen
        .Select(Gen.Int[0, Count - 1], Gen.Int[0, Count - 1], Gen.Bool, (from, to, nests) => new LevelLink(from, to, nests))
        .Array[0, 10];

    private static readonly int[] Levels = [.. Enumerable.Range(0, Count)];

    [Fact]
    public void Faults_agree_with_the_closures_of_both_relations()
    {
        var seen = new HashSet<LevelFaultKind>();
        Links.Sample(
            links =>
            {
                var proper = links.Where(link => link.From != link.To).ToList();
                var inclusions = proper.Where(link => link.IsInclusion).Select(link => (link.From, link.To)).ToList();
                var complements = proper.Where(link => !link.IsInclusion)
                    .SelectMany(link => new[] { (link.From, link.To), (link.To, link.From) })
                    .ToList();
                var (within, beside, either) =
                    (Closure(inclusions), Closure(complements), Closure([.. inclusions, .. complements]));
                var graph = new LevelGraph(Count, links);
                var faults = graph.Faults().ToList();

                foreach (var level in Levels)
                {
                    var tangle = Levels.Where(other => either[level, other] && either[other, level]).ToList();
                    var cycles = tangle
                        .Where(a => within[a, a])
                        .Select(a => tangle.First(b => within[a, b] && within[b, a]))
                        .Distinct();
                    LevelFaultKind[] expected =
                        cycles.Any() ? [.. cycles.Select(_ => LevelFaultKind.InclusionCycle)]
                        : tangle.Any(a => tangle.Any(b => within[a, b] && beside[a, b])) ? [LevelFaultKind.NestedAndComplementary]
                        : tangle.Any(a => tangle.Any(b => within[a, b])) ? [LevelFaultKind.CycleThroughComplements]
                        : [];
                    Assert.Equal(
                        expected, faults.Where(fault => tangle.Contains(fault.Cycle[0].From)).Select(fault => fault.Kind));
                    Assert.All(Levels, other => Assert.Equal(
                        level == other || beside[level, other], graph.AreComplementary(level, other)));
                }

                faults.ForEach(fault => AssertIsWitness(fault, links));
                seen.UnionWith(faults.Select(fault => fault.Kind));
            },
            iter: 5_000,
            threads: 1);

        Assert.Equal(3, seen.Count);
    }

    [Fact]
    public void Cycles_and_ranks_agree_with_the_closure() => Links.Sample(
        links =>
        {
            var reaches = Closure([.. links.Select(link => (link.From, link.To))]);
            var graph = new Digraph(Count, [.. links.Select(link => new Arc(link.From, link.To))]);
            int Rank(int node) =>
                Levels.Where(a => reaches[a, node] && !reaches[node, a]).Select(a => Rank(a) + 1).DefaultIfEmpty().Max();
            int Leader(int node) => Levels.First(other => reaches[node, other] && reaches[other, node]);

            Assert.Equal(Levels.Select(Rank), graph.Ranks());
            Assert.Equal(
                Levels.Where(node => reaches[node, node]).Select(Leader).Distinct().Order(),
                graph.Cycles().Select(cycle => Leader(cycle[0].From)).Order());
        },
        iter: 1_000);

    [Fact]
    public void A_cycle_of_fifty_thousand_levels_is_found_whole()
    {
        const int Length = 50_000;
        var graph =
            new LevelGraph(Length, [.. Enumerable.Range(0, Length).Select(i => new LevelLink(i, (i + 1) % Length, true))]);

        Assert.Equal(Length, Assert.Single(graph.Faults()).Cycle.Count);
    }

    private static void AssertIsWitness(LevelFault fault, LevelLink[] links)
    {
        foreach (var (arc, next) in fault.Cycle.Zip(fault.Cycle.Skip(1).Append(fault.Cycle[0])))
        {
            Assert.Equal(arc.To, next.From);
            LevelLink[] allowed = [new(arc.From, arc.To, true), new(arc.From, arc.To, false), new(arc.To, arc.From, false)];
            Assert.Contains(links[arc.Edge], allowed);
        }

        var shape = string.Concat(fault.Cycle.Select(arc => links[arc.Edge].IsInclusion ? 'w' : 'c'));
        Assert.Matches(fault.Kind switch
        {
            LevelFaultKind.InclusionCycle => "^ww+$",
            LevelFaultKind.NestedAndComplementary => "^w+c+$",
            _ => "^w+c+w+c",
        }, shape);
    }

    private static bool[,] Closure(List<(int From, int To)> pairs)
    {
        var reaches = new bool[Count, Count];
        pairs.ForEach(pair => reaches[pair.From, pair.To] = true);
        foreach (var (via, from, to) in Levels.SelectMany(via => Levels.SelectMany(from => Levels.Select(to => (via, from, to)))))
        {
            reaches[from, to] |= reaches[from, via] && reaches[via, to];
        }

        return reaches;
    }
}
