using System.Runtime.CompilerServices;

namespace ModelDsl.Generators.Tests;

/// <summary>Pins the form of the generated code, so that a change to it is read in review.</summary>
public class SnapshotTests
{
    [Fact]
    public Task Agents() => VerifyModel("""
        /// Ants tire.
        model Ants

        param effort = 2 g

        agent Ant {
          /// What it carries.
          load = 10 g

          extern fn appetite(food: g): real

          on tick {
            load -= effort * appetite(load)
            if load <= 0 g { die "tired" }
          }
        }

        statistic ants "Living ants" = count(Ant)

        scenario Short { until 10; init { create Ant() } }
        """);

    [Fact]
    public Task Events() => VerifyModel("""
        model Bell

        var rings = 0

        event Ring every 3 { rings += 1 }

        statistic rings = rings

        scenario Short { until 10; init { schedule Ring at 1 } }
        """);

    [Fact]
    public Task Errors() => VerifyModel("model Wrong\nvar length = 2 m + 3 s");

    [ModuleInitializer]
    internal static void Initialize() => VerifySourceGenerators.Initialize();

    private static Task VerifyModel(string model) => Verify(Consumer.Of(model).Driver).UseDirectory("Snapshots");
}
