using System.Runtime.CompilerServices;

namespace ModelDsl.Cli.Loading;

/// <summary>
/// Half the time of a check goes to the runtime, which prepares each of the compiler's methods at its first call. A second
/// core gets that done for the later stages, by checking a small model while the first is still parsing the user's.
/// </summary>
internal static class CompilerWarmUp
{
    /// <summary>It should use what most models use, and have no error, which would end the check early.</summary>
    public const string Model = """
        model Meadow
        time continuous in min
        param speed = 2 m/s in 0 m/s..9 m/s
        layer Land: plane(1 km, 1 km)
        var flights = 0
        tally load: g

        agent Flower on Land {
          nectar: g
          action visit(bee: Bee) { bee.load += min(nectar, 1 g); nectar *= 0.5 }
        }

        agent Bee on Land {
          load = uniform(0 g, 1 g)
          fn isFull() = load > 2 g and not chance(0.1)
          on every 1 min {
            let near = Flower within 50 m
            if let goal = nearest(f in near where f.nectar > 0 g) {
              move toward goal.position by speed * dt
              goal.visit(self)
            } else if isFull() { die "home" } else { create Bee(load: load / 2) }
          }
        }

        object Hive { arrivals: list<min> }

        event Flight(hive: Hive) every exponential(mean: 1 h) {
          hive.arrivals.add(now)
          flights += count(hive.arrivals)
          for bee in Bee { load.add(bee.load) }
        }

        statistic harvest: g = sum(b.load for b in Bee) + load.mean * flights
        record Bee { position, load } every 1 h

        scenario Summer {
          until 1 day
          init {
            repeat 9 { create Flower(nectar: 3 g) at Land.randomPoint() }
            schedule Flight(create Hive()) after 1 h
          }
        }
        """;

    // Enough for some 10,000 lines. Past it, the collector goes back to work.
    private const long BytesWithoutCollecting = 160 << 20;

    public static void Start()
    {
        // Most of what a check allocates early lives to its end, so a collection would only copy it.
        if (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes > 8 * BytesWithoutCollecting)
        {
            GC.TryStartNoGCRegion(BytesWithoutCollecting);
        }

        if (Environment.ProcessorCount > 1)
        {
            new Thread(Check) { IsBackground = true }.Start();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Check() => CheckedModel.All([new ModelSource("meadow.mars", Model)]);
}
