using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Core;

/// <summary>The model checks each query against a plain loop with its own arithmetic, while agents move, breed and die.</summary>
public sealed class QueryTests
{
    private const string Shared = """
        model Queries
        param w = 5
        param h = 3
        param wraps = false
        param agents = 20
        var wrong = 0
        var found = 0

        fn gap(a: real, b: real, size: int) = if wraps then min(abs(a - b), size - abs(a - b)) else abs(a - b)
        fn radius() = frequency(0 -> 1, 1 -> 2, 1.5 -> 1, 2 -> 1, 5 -> 1, uniform(0, w) -> 2, 1e300 -> 1)

        agent Dot on World {
          fn apart(o: Dot) = measure(position, o.position)

          fn mistakes(r: real): int {
            var n = 0; var ids = 0; var odd = 0; var rare = 0; var least = 1e301; var leastOdd = 1e301; var same = 0
            for o in Dot where o != self {
              if apart(o) <= r {
                n += 1; ids += o.id; odd += o.id mod 2; least = min(least, apart(o))
                if o is Rare { rare += 1 }
              }
              if o.id mod 2 == 1 { leastOdd = min(leastOdd, apart(o)) }
              if apart(o) == 0 { same += 1 }
            }
            found += n
            let near = Dot within r
            let everyone = [o for o in Dot]
            let checks = [
              count(Dot within r) == n, any(Dot within r) == (n > 0), count(near) == n, count(Dot here) == same,
              sum(o.id for o in near) == ids, count(o in near where o.id mod 2 == 1) == odd, count(Rare within r) == rare,
              count(everyone within r) == n, all(distance(o) == apart(o) for o in Dot within r),
              (apart(nearest(Dot within r)) ?? 1e301) == least, (apart(nearest(everyone within r)) ?? 1e301) == least,
              (apart(nearest(o in Dot where o.id mod 2 == 1)) ?? 1e301) == leastOdd,
              (apart(best(-distance(o) for o in near)) ?? 1e301) == least,
              (apart(pick(Dot within r)) ?? 0) <= r, (pick(o in Dot within r where o.id mod 2 == 1).id mod 2 ?? 0) == min(odd, 1),
              (pick(Dot within r) == none) == (n == 0), otherMistakes(r) == 0]
            return count(ok in checks where not ok)
          }

          on tick in turn {
            if chance(0.5) { move to spot() }
            if chance(0.15) { create Dot() }
            if chance(0.15) and count(Dot) > 2 { kill pick(o in Dot where o != self) }
            wrong += mistakes(radius())
          }
          on tick {
            wrong += mistakes(radius())
            if let o = pick(o in Dot where o != self) { wrong += mistakes(apart(o)) }
            if chance(0.3) { move to spot() }
            if count(Dot) < agents and chance(0.5) { create Rare() at spot() }
            if chance(0.2) { die }
          }
          OWN
        }
        agent Rare extends Dot

        event Audit every 1 {
          create Dot() at spot()
          for d in Dot where chance(0.2) { wrong += d.mistakes(radius()) }
        }

        statistic wrong = wrong
        statistic found = found
        statistic deaths = deaths(Dot)
        scenario Run {
          until 25
          init { repeat agents { create Dot() at spot() }; schedule Audit }
        }
        """;

    // Quarters are exact in binary, so many distances equal a radius and many agents share a point.
    private static readonly TestModel Plane = Build(
        """
        layer World: plane(w, h, wrap: wraps)
        fn spot() = vector(uniformInt(0, 4 * w - 1) / 4, uniformInt(0, 4 * h - 1) / 4)
        fn measure(a: vector, b: vector) = sqrt(gap(a.x, b.x, w) ^ 2 + gap(a.y, b.y, h) ^ 2)
        """,
        """
        fn otherMistakes(r: real): int {
          let p = spot()
          return count(Dot within r of p) - count(o in Dot where measure(p, o.position) <= r)
        }
        """);

    private static readonly TestModel Grid = Build(
        """
        layer World: grid(w, h, wrap: wraps)
        fn spot() = World.randomCell()
        fn measure(a: vector, b: vector) = max(gap(a.x, b.x, w), gap(a.y, b.y, h))
        """,
        """
        fn otherMistakes(r: real): int {
          let p = spot()
          let cells = [c in World where c != cell and measure(position, c.position) <= r]
          return abs(count(Dot within r of p) - count(o in Dot where measure(p.position, o.position) <= r)) +
            abs(sum(c.id for c in World within r) - sum(c.id for c in cells)) + abs(count(World within r) - count(cells)) +
            (if (cells.contains(pick(World within r)) ?? cells.isEmpty) then 0 else 1) +
            (if (distance(nearest(World within r)) ?? 0) == min(1, count(cells)) then 0 else 1) +
            (if p.isEmpty == any(o in Dot where o.cell == p) then 1 else 0)
        }
        """);

    public static TheoryData<int, int, bool, int> Worlds => new()
    {
        { 1, 1, true, 12 }, { 2, 3, true, 20 }, { 7, 2, true, 20 }, { 3, 11, false, 20 }, { 1, 9, false, 12 },
        { 30, 17, true, 100 }, { 19, 33, false, 100 },
    };

    [Theory]
    [MemberData(nameof(Worlds))]
    public void Queries_on_a_plane_agree_with_brute_force(int width, int height, bool wraps, int agents) =>
        Check(Plane, width, height, wraps, agents);

    [Theory]
    [MemberData(nameof(Worlds))]
    public void Queries_on_a_grid_agree_with_brute_force(int width, int height, bool wraps, int agents) =>
        Check(Grid, width, height, wraps, agents);

    private static TestModel Build(string space, string members) =>
        new(Shared.Replace("OWN", members, StringComparison.Ordinal), "model Queries\n" + space);

    private static void Check(TestModel model, long width, long height, bool wraps, long agents)
    {
        var run = model.RunEveryWay(new Setup().With("w", width).With("h", height).With("wraps", wraps).With("agents", agents));
        Assert.Equal(0, run.Int("wrong"));
        Assert.True(run.Int("found") > 500, "The queries found too little to show anything.");
        Assert.True(run.Int("deaths") > 64, "Too few died for their rows to be reused.");
    }
}
