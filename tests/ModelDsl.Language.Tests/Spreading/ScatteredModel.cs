namespace ModelDsl.Language.Tests.Spreading;

/// <summary>Writes a random model in which all code reaches far, and yet at most the wardens stay whole.</summary>
internal sealed class ScatteredModel(int seed) : ModelWriter(seed)
{
    private static readonly string[] Senses =
    [
        "r = r / 2 + sum(a.r for a in A within reach) / 9",
        "for a in A within 1.5 { r += sum(b.r for b in A within 1 of a) / 50; a.n += 1 }",
        "if let a = nearest(A within reach) { n += a.crowd(); pal = a }",
        "n += count(a in A within 2 where a.side == side)",
        "pals = [a in A within reach where a.id mod 3 == 0]",
        "if let a = pick(A within 2) { a.poke(self, r); if chance(0.02) { kill a \"hit\" } }",
        "if let a = best(b.r for b in A within reach) { hut = a.hut ?? hut }",
    ];

    private static readonly string[] Roams =
    [
        "r = r / 2 + sum(a.r for a in A within 1 + n mod 4) / 9",
        "if let a = nearest(b in A where b.side == side and b.id mod 9 == 0) { r += a.r / 10; a.n += 1 }",
        "if let a = pick(A) { r = (r + a.r) / 2; pal = a; a.r += 0.0625 }",
        "if let a = pick(b in A where b.id mod 31 == side) { n += a.n mod 3; pals.add(a) }",
        "n += count(a in A within 2 of spot() where a.side == 1)",
        "if let a = pal { r += mean(b.r for b in A within 3 of a) / 10 ?? 0 }",
        "if let h = nearest(H of vector(r mod 20, n mod 20)) { r += h.mass / 50; hut = h }",
        "if self.id mod 10 == 0 { r += sum(a.r * a.id for a in A where a.side == side) / 1e4 }",
        "if let a = pick(A within 2) { debts[a] = r }; for a in debts { n += a.n mod 2 }",
        "var a: A? = none; while a == none { a = pick(A) }; n += a.side ?? 0",
        "r += sum(d.glow for d in D within 4) / 20; if let d = pick(D) { d.flip() }",
        "if let w = pick(Warden) { w.report(self) }",
    ];

    private static readonly string[] Keeps =
    [
        "if chance(0.05) { pal = create A(pal: self) at spot() }",
        "if chance(0.05) { hut = create H(keeper: self) at Town.randomPoint() }",
        "if chance(0.1) { alarm = schedule Ring(self) after 3 } else if chance(0.2) { cancel alarm }",
        "if chance(0.04) { pals.add(create A() at spot()) }; r += sum(a.r for a in A within 1.5) / 30",
    ];

    private static readonly string[] Follows =
    [
        "if let a = pal { r = (r + a.r) / 2; a.r += 0.125 }",
        "if let a = pal.pal { n += a.n mod 3; a.poke(self, 0.5) }",
        "for a in pals { r += a.r / 20; if chance(0.1) { pal = a.pal } }",
        "var a = pal; repeat 5 { if let b = a { n += b.n mod 2; a = b.pal } }",
        "if let h = hut { h.visit(self); h.mass -= r / 8 }",
        "if let a = chief { r += a.r / 100; if chance(0.05) { a.poke(self, 1) } }",
        "if chance(0.03) { create A(pal: self, hut: hut) at self }",
        "if chance(0.04) { schedule Ring(self) after uniformInt(1, 4) }",
        "if chance(0.015) { die }",
    ];

    private static readonly string[] Answers =
    [
        "r = r / 2 + amount",
        "if let a = who { n += a.n mod 5; if chance(0.3) { pal = a } }",
        "if let a = pal { r += a.r / 10; a.n -= 1 }",
        "if let h = hut { h.mass += amount }",
        "total += r; if chance(0.02) { die \"poked\" }",
        "if let a = who { if chance(0.2) { a.poke(self, amount / 2) } }",
        "r += sum(a.r for a in A within 2) / 40",
        "if chance(0.3) { move to spot() }; if let a = nearest(A) { n += a.side }",
    ];

    private static readonly string[] Looks =
    [
        "total += sum(a.r for a in A where a.n mod 2 == 0) / 100",
        "total += sum(a.r * a.id for a in A within 4 of spot()) / 100",
        "if let a = nearest(b in A of spot() where b.id mod 7 == 0) { a.n += 2; chief = a }",
        "if let a = best(b.r for b in A) { a.poke(a, 0.25) }",
        "if let a = pick(A) { if let b = a.pal { b.r += a.r / 4 } }",
        "for a in A where a.id mod 11 == 0 { a.n += count(A within 1 of a); if chance(0.05) { kill a } }",
        "if let h = first(k in H where k.mass > 1) { h.mass -= 1 }",
    ];

    private static readonly string[] Deeds =
    [
        "let a = create A(pal: chief) at spot(); a.r = count(A within 2 of a); a.poke(a, 1)",
        "for a in A where a.id mod 13 == 0 { a.pal = pick(A); a.jump(); if chance(0.2) { create A(pal: a) at a } }",
        "var last = chief; for a in A where a.id mod 5 == 0 { a.pal = last; last = a }",
        "if let a = first(A) { kill a \"oldest\" }",
        "let head = create A() at spot(); repeat 20 { let a = create A(pal: head) at spot(); head.n += a.side; a.r = head.n }",
        "for d in D where d.id mod 4 == 0 { d.flip() }",
        "for h in H { h.keeper = nearest(A of vector(h.position.x, h.position.y)) }",
    ];

    private static readonly string[] Statistics =
    [
        "mean(count(A within 5 of a) for a in A)",
        "sum(a.crowd() * a.r for a in A where any(b in A within 1 of a where b.r > a.r))",
        "sum(a.pal.r ?? 0.5 for a in A)",
        "sum(mean(b.r for b in A within 6 of a) for a in A)",
        "sum(h.keeper.hut.mass ?? 0 for h in H)",
        "sum(a.r * a.id for a in A within 3 of vector(5, 5))",
        "best(a.r for a in A).n ?? 0",
        "sum(count(A within 4 of w) + (w.ward.r ?? 0) for w in Warden) + sum(k.about.r ?? k.r for k in Memo)",
        "sum(count(A within 1 + a.n mod 3 of a) + (nearest(b.r for b in A of a) ?? 0) for a in A)",
        "sum(count(D within 5 of h) for h in H) + sum(sum(d.glow for d in D within 3 of a) for a in A)",
        "timeMean(sum(a.r for a in A))",
        "sum(count(b in A where b.n > a.n) for a in A where a.id mod 9 == 0)",
    ];

    public string Write()
    {
        var (isGrid, hasLevels, wrap) = (Random.Next(2) == 0, Random.Next(2) == 0, OneOf("true", "false"));
        var (quick, slow) = hasLevels ? (" in Quick", " in Slow") : ("", "");
        var capacity = isGrid && Random.Next(2) == 0 ? $", capacity: {OneOf("1", "2")}" : "";
        var step = OneOf(
            "move by randomDirection() * 2", "move toward pal by 1.5",
            isGrid ? "move to pick(World within 2)" : "move toward spot() by reach")
            + OneOf("", " else { n += 1 }", " else { if let a = nearest(A) { r += a.r; move toward a by 1 } }");
        var birth = OneOf(
            "", "", "on create { r += pal.r ?? 0 }", "on create { n = count(A within 1) }",
            "on create { if chance(0.2) { create A(pal: self) at spot() }; n = side + 1 }");
        var subtype = birth == "" ? "agent B extends A { z = 1; action jump() { z += pal.n ?? 1 } }" : "agent B extends H";
        var (sensing, following) = (Some(Senses, 3) + "\n" + Some(Roams, Random.Next(3)), Some(Follows, Random.Next(5)));
        var fault = Random.Next(8) == 0 ? "if now == 9 and n mod 3 == 0 { r /= count(A within n mod 2) }" : "";
        var text = $$"""
            model Scattered
            {{(hasLevels ? "level Quick every 1 perceives Slow influences Slow" : "")}}
            {{(hasLevels ? "level Slow every 3 perceives Quick influences Quick" : "")}}
            {{(hasLevels ? "hierarchy { Quick complements Slow }" : "")}}
            param reach = 2.5
            layer World: {{(isGrid ? "grid" : "plane")}}({{OneOf("45, 15", "16, 40")}}, wrap: {{wrap}}{{capacity}}){{quick}} {
              {{(isGrid ? "cell { heat = 0; on tick { heat += count(A here) + count(A within 1) } }" : "")}}
            }
            layer Town: plane(20, 20, wrap: true){{slow}}
            layer Office{{quick}} {
              on every 2 { {{Some(Looks, 2).Replace("chief = a", "")}} }
            }
            var total = 0.0
            var chief: A?
            fn spot() = {{(capacity == "" ? "World.randomPoint()" : "World.randomEmptyCell().position ?? vector(0, 0)")}}
            agent A on World {
              r = uniform(0, 1)
              n = 0
              side = uniformInt(0, 2)
              pal: A?
              pals: list<A>
              hut: H?
              debts: map<A, real>
              alarm: Ring?
              fn crowd() = count(A within reach)
              action jump() { move to spot() }
              action poke(who: A, amount: real) { {{Some(Answers, 3)}} }
              {{birth}}
              on tick {
                {{OneOf($"{sensing}\n{following}\nmove to spot()", $"{step}\n{following}\n{sensing}", $"{following}\n{sensing}")}}
                {{fault}}
              }
              on every 2 { {{Some(Keeps, Random.Next(2))}} }
              {{OneOf("", "", $"on react {{ {Some(Roams, 1)} }}")}}
            }
            agent D {
              action flip() { if chance(0.5) { deactivate lamp } else { activate lamp } }
              body lamp on World { glow = uniform(0, 1); on tick { glow += count(D within 3) / 10; move by vector(1, 1) } }
              {{(hasLevels ? "body feet on Town { on tick { move by randomDirection() * 3 } }" : "")}}
            }
            agent H on Town {
              mass = 1.0
              keeper: A?
              action visit(who: A) { if let a = who { mass += a.r; keeper = a; if chance(0.3) { a.poke(a, mass / 100) } } }
              on {{(hasLevels ? "tick" : "every 2")}} { if let a = keeper { a.r += mass / 1000 }; move by randomDirection() * 6 }
            }
            {{subtype}}
            agent Warden on World {
              r = 0.0
              ward: A?
              memo: Memo?
              action tell(who: A) { if let a = who { r += a.r + (a.pal.r ?? 0); a.poke(a, 0.125) } }
              action report(who: A)
              action note() { {{OneOf("r += 1", "memo = create Memo(r: r)")}} }
              on react { r += sum(k.who.n ?? 0 for k in report) }
              on tick {
                r += sum(a.r for a in A within 2) + (ward.r ?? 0)
                if let a = pick(A within 3) { ward = a; for w in Warden { w.tell(a) } }
                if let a = ward { report(a); a.n += 1 }
                move to spot()
              }
              on every 2 { r += max(a.r + (a.hut.mass ?? 0) for a in A) / 100 ?? 0; self.note() }
              on every 3 { memo = create Memo(about: ward, r: ward.pal.r ?? 0) }
            }
            object Memo { about: A?; r: real }
            event Ring(who: A) { if let a = who { a.n *= 2; if let h = a.hut { h.visit(a) } } }
            event Sweep every {{OneOf("1", "2", "5")}} {
              {{Some(Looks, 2)}}
              {{Some(Deeds, 2)}}
            }
            statistic first = {{OneOf(Statistics)}}
            statistic second = {{OneOf(Statistics)}}
            record A { r, near = crowd(), other = mean(a.r for a in pals), pal } where n mod 2 == 0 every 5
            record crowds = histogram(a.crowd() for a in A, width: 1) every 4
            scenario Run {
              until 11
              init {
                repeat {{Random.Next(5, 40)}} { create H() at Town.randomPoint() }
                repeat {{Random.Next(40, 120)}} { create A(hut: pick(H)) at spot() }
                repeat 15 { create B() at {{(birth == "" ? "spot()" : "Town.randomPoint()")}} }
                repeat {{OneOf("3", "20")}} { create Warden() at spot() }
                repeat 25 { create D() at {{(capacity == "" ? "vector(uniform(0, 15), uniform(0, 14))" : "spot()")}} }
                {{Some(Deeds, 1)}}
                schedule Sweep at 1
              }
            }
            """;

        // A cell with a capacity may have no room for its occupant's young.
        return capacity == "" ? text : text.Replace(") at self", ") at spot()").Replace(") at a }", ") at spot() }");
    }
}
