namespace ModelDsl.Language.Tests.Spreading;

/// <summary>Writes a random model whose members and aggregates can be split, and are read, called and killed from afar.</summary>
internal sealed class HerdingModel(int seed) : ModelWriter(seed)
{
    private static readonly string[] Grazes =
    [
        "fat += count(Goat within 2) / 10",
        "if let g = pal { fat = (fat + g.fat) / 2; n += count(g.marks) }",
        "if let g = pal { move toward g by 1 }",
        "if let g = pal { if chance(0.05) { g.fat += 1 } }",
        "if let g = pal { if chance(0.05) { g.nudge(self) } }",
        "if chance(0.2) { pal = pick(Goat) }",
        "if chance(0.03) { create Kid(pal: self) }",
        "if chance(0.01) { die }",
        "if let h = nearest(Herd within 6) { if chance(0.3) { h.store += 0.5; h.call(self) } }",
        "if count(marks) < 3 { marks.add(now) }",
    ];

    private static readonly string[] Hunts =
    [
        "if let g = prey { meals += g.fat; if chance(0.15) { kill g \"eaten\" } }",
        "prey = nearest(Goat) ?? prey",
        "if let h = pick(Herd) { flock = h }; if let h = flock { meals += h.store; if chance(0.1) { kill h } }",
        "if let h = flock { h.store -= 1; if let g = prey { h.call(g) } }",
        "meals += sum(g.fat for g in Goat where g.n mod 2 == 0) / 50",
    ];

    private static readonly string[] Deeds =
    [
        "for w in Wolf { if let g = w.prey { total += g.fat; if chance(0.3) { g.n += 1 } } }",
        "if let h = best(k.store for k in Herd) { kill h }",
        "for g in Goat where g.id mod 7 == 0 { if let other = g.pal { other.nudge(g) } }",
        "repeat 6 { create Goat(pal: pick(Goat)) at Field.randomPoint() }",
        "total += count(Goat within 5 of Field.randomPoint())",
    ];

    private static readonly string[] Statistics =
    [
        "sum(g.fat * g.id + g.position.x for g in Goat)",
        "mean(count(Goat within 3 of g) for g in Goat)",
        "sum(g.pal.fat ?? 0 for g in Goat) + sum(w.prey.n ?? 0 for w in Wolf)",
        "timeMean(sum(g.fat for g in Goat))",
        "sum(h.store * h.position.y for h in Herd) + count(Goat within 6 of vector(9, 6))",
        "sum(nearest(g.fat for g in Goat of w) ?? 0 for w in Wolf)",
    ];

    public string Write()
    {
        var space = $"{OneOf("plane", "plane", "grid")}({OneOf("40, 14", "15, 30")}, wrap: {OneOf("true", "false")})";
        var takes = OneOf(
            "take head: Goat where head.fat > 0.3\ntake rest: Goat[1..4] within 3 of head",
            "take head: Goat where head.n mod 3 == 0\ntake rest: Kid[2..3] where rest.pal != head",
            "take head: Goat where not any(Wolf within 2 of head)\ntake rest: Goat[2..6] within 1 + head.n mod 4 of head",
            "take head: Kid\ntake rest: Goat[1..2] within 8 of head where (rest.pal.fat ?? 1) > 0.4");
        var splits = OneOf(
            "now - formed > 3", "any(Wolf within 3)", "any(g in members where g.fat > 1.5)", "count(Herd) > 12",
            "count(Goat within 2) > 1", "store > 5");
        var remembers = splits.Contains("members", StringComparison.Ordinal) || Random.Next(3) > 0;
        return $$"""
            model Herding
            param reach = 1
            level Fine every 1 perceives Coarse influences Coarse
            level Coarse every {{OneOf("1", "2", "3")}} perceives Fine influences Fine
            level Top every 6
            hierarchy {
              Fine within Coarse by Flock
              Coarse within Top by Mass
            }
            layer Field: {{space}} in Fine
            layer Range: {{space}} in Coarse
            layer Atlas: {{space}} in Top
            var total = 0.0
            agent Goat on Field {
              fat = uniform(0, 1)
              n = uniformInt(0, 5)
              pal: Goat?
              marks: list<int>
              action nudge(by: Goat) { if let g = by { fat += g.fat / 4; pal = g } }
              on tick {
                {{Some(Grazes, 5)}}
                move by randomDirection() * 1.5
              }
            }
            agent Kid extends Goat
            agent Wolf on Field {
              meals = 0.0
              prey: Goat?
              flock: Herd?
              on tick {
                if chance(0.3) { prey = pick(Goat within 5) ?? prey }
                {{Some(Hunts, 3)}}
                move by randomDirection() * 3
              }
            }
            agent Herd on Range {
              store: real
              formed = now
              action call(by: Goat) { if let g = by { store += g.fat; total += store; if chance(0.2) { g.n += 1 } } }
              {{OneOf("", "on create { total += store + count(Wolf within 4) }")}}
              on tick { move by vector(2, 1); store += count(Herd within 4) / 10; if chance(0.03) { die } }
            }
            aggregation Flock into Herd {
              {{takes}}
              {{OneOf("", "affinity 1 / (1 + abs(head.fat - mean(g.fat for g in rest)))\nthreshold 0.6")}}
              merge { store = sum(g.fat for g in members) }
              {{(remembers ? "remember g { lag = g.position - position }" : "")}}
              split when {{splits}}
              restore g { g.position = position {{(remembers ? "+ lag" : "")}}; g.fat += store / 9; g.marks.add(formed) }
            }
            agent Drove on Atlas { on tick { move by vector(3, 0) } }
            aggregation Mass into Drove {{OneOf("", "after Flock")}} {
              take herds: Herd[2..3] where herds.store > {{OneOf("1", "2.5", "100")}} and now mod 12 == 0
              remember h { lag = h.position - position }
              split when now mod 12 == 6
              restore h { h.position = position + lag; h.store *= 1.5 }
            }
            event Visit every {{OneOf("1", "4")}} { {{Some(Deeds, 2)}} }
            statistic first = {{OneOf(Statistics)}}
            statistic second = {{OneOf(Statistics)}}
            statistic herds = births(Herd)
            record Goat { fat, position, near = count(Goat within 2), pal } where n mod 2 == 0 every 5
            scenario Run {
              until 14
              init {
                repeat {{Random.Next(20, 60)}} { create Goat() at Field.randomPoint(); create Kid() at Field.randomPoint() }
                for g in Goat { g.pal = pick(Goat) }
                repeat {{OneOf("3", "17")}} { create Wolf() at Field.randomPoint() }
                schedule Visit at 1
              }
            }
            """;
    }
}
