using System.Text;

namespace ModelDsl.Benchmarks;

/// <summary>A synthetic model of any length, with the mix of units, queries, actions, events and outputs of a real one.</summary>
internal static class LargeModel
{
    /// <summary>Regions of plants, grazers and a clinic each, as many as it takes.</summary>
    public static string Write(int leastLines)
    {
        var text = new StringBuilder("model Regions\n\ntime continuous in h\n\n");
        var regions = (int)Math.Ceiling(leastLines / (double)Region(1).Count('\n'));
        text.AppendJoin("", Enumerable.Range(1, regions).Select(Region));
        text.Append("scenario Season {\n  until 90 day\n  init {\n");
        text.AppendJoin("", Enumerable.Range(1, regions).Select(n => $"    populate{n}()\n"));
        return text.Append("  }\n}\n").ToString();
    }

    private static string Region(int n) => $$"""
        param grazers{{n}} = {{100 + n}} in 1..100_000
        param pace{{n}} = {{1 + n % 4}} km/h
        param sight{{n}} = {{200 + 10 * n}} m
        param fertility{{n}} = 0.0{{1 + n % 9}} in 0..1

        layer Range{{n}}: plane({{20 + n}} km, 20 km, wrap: true)

        var treated{{n}} = 0
        tally wait{{n}}: h

        /// A plant that regrows logistically.
        agent Shrub{{n}} on Range{{n}} {
          mass: kg

          on every 1 day {
            mass += 0.1 * mass * (1 - mass / 40 kg)
          }

          action browse(eater: Grazer{{n}}) {
            let bite = min(2 kg, mass * 0.2)
            eater.eat(bite)
            mass -= bite
            if mass < 0.5 kg { die "eaten" }
          }
        }

        agent Grazer{{n}} on Range{{n}} {
          reserve = uniform(20 kg, 60 kg)
          age = 0 h
          sick = false

          fn hungry() = reserve < 30 kg and not sick

          action eat(food: kg) { reserve += food }

          on every 1 h {
            age += dt
            reserve -= 0.1 kg
            let herd = Grazer{{n}} within sight{{n}}
            if hungry() {
              if let food = nearest(s in Shrub{{n}} within sight{{n}} where s.mass > 1 kg) {
                move toward food.position by pace{{n}} * dt
                food.browse(self)
              }
            } else if count(herd) > {{2 + n % 5}} {
              move by direction(sum(offset(other) for other in herd)) * pace{{n}} * dt
            } else {
              move by randomDirection() * pace{{n}} * dt
            }
            if any(other in herd where other.sick) and chance(0.05) { sick = true }
            if reserve <= 0 kg { die "starved" }
          }

          on every 7 day {
            if age > 2 year and chance(fertility{{n}}) { create Grazer{{n}}(reserve: reserve / 2) }
          }
        }

        object Clinic{{n}} {
          calls: queue<h>
        }

        event Call{{n}}(clinic: Clinic{{n}}) every exponential(mean: {{3 + n % 6}} h) {
          clinic.calls.add(now)
          if count(clinic.calls) == 1 { schedule Visit{{n}}(clinic) after uniform(1 h, 3 h) }
        }

        event Visit{{n}}(clinic: Clinic{{n}}) {
          wait{{n}}.add(now - clinic.calls.take())
          if let patient = pick(g in Grazer{{n}} where g.sick) {
            patient.sick = false
            treated{{n}} += 1
          }
          if count(clinic.calls) > 0 { schedule Visit{{n}}(clinic) after uniform(1 h, 3 h) }
        }

        fn populate{{n}}() {
          repeat 10 * grazers{{n}} { create Shrub{{n}}(mass: uniform(1 kg, 40 kg)) at Range{{n}}.randomPoint() }
          repeat grazers{{n}} { create Grazer{{n}}(sick: chance(0.02)) at Range{{n}}.randomPoint() }
          schedule Call{{n}}(create Clinic{{n}}()) at 1 h
        }

        statistic forage{{n}}: t = sum(s.mass for s in Shrub{{n}})
        statistic surplus{{n}} = count(Grazer{{n}}) - count(Grazer{{Math.Max(1, n - 1)}})
        statistic cures{{n}} = treated{{n}}
        statistic meanWait{{n}}: h = wait{{n}}.mean

        record Grazer{{n}} { position, reserve } where sick every 1 day


        """;
}
