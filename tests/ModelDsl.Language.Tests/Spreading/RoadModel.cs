namespace ModelDsl.Language.Tests.Spreading;

/// <summary>Writes a random model whose agents search along the roads of the sample <c>road-traffic</c>.</summary>
internal sealed class RoadModel(int seed) : ModelWriter(seed)
{
    private static readonly string[] Looks =
    [
        "load = load / 2 + sum(k.load * k.id for k in Car within 150 m) / 900",
        "if let k = nearest(Car) { load += k.load / 10; k.honk(self) }",
        "if let k = nearest(c in Car within 800 m where c.id mod 5 == 0) { goal = k.goal }",
        "if let k = pick(Car within load * 100 m) { k.load += 0.25; if chance(0.05) { kill k } }",
        "load += count(Car within 200 m of goal) / 10",
        "if chance(0.05) { create Car(goal: Roads.randomNode()) }",
    ];

    public string Write() => $$"""
        model Roadworks
        param reach = 1
        level Street every 1
        level Town every 2
        hierarchy { Street within Town by Join }
        layer Roads: network from "roads.geojson" {{OneOf("", "with directed: true")}} in Street {
          node { waiting = 0; on every 3 { waiting += count(Car within 100 m) } }
        }
        layer Plan: network from "roads.geojson" in Town
        agent Car on Roads {
          goal: Roads.node
          load = uniform(0, 2)
          action honk(by: Car) { load += count(Car within 80 m) / 8 }
          on tick {
            {{Some(Looks, 3)}}
            move toward goal by 70 m else { goal = Roads.randomNode() }
          }
        }
        agent Convoy on Plan { weight = 0.0; on tick { weight += count(Convoy within 400 m) } }
        aggregation Join into Convoy {
          take cars: Car[2..3] where cars.load > {{OneOf("1.2", "1000")}}
          remember k { was = k.load }
          split when now mod 4 == 0
          restore k { k.load = was / 2 + weight / 10 }
        }
        event Count every 2 {
          if let k = nearest(Car of Roads.randomNode()) { k.load += count(Car within 300 m of k) }
        }
        statistic near = sum(count(Car within 250 m of k) * k.load for k in Car)
        record Car { position, load, next = nearest(c.id for c in Car) } every 4
        scenario Run {
          until 10
          init {
            repeat {{Random.Next(30, 90)}} { create Car(goal: Roads.randomNode()) at Roads.randomNode() }
            schedule Count at 1
          }
        }
        """;
}
