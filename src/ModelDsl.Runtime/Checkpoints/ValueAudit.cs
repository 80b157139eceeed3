using System.Collections;
using Test = System.Func<object?, bool>;

namespace ModelDsl.CompilerServices;

/// <summary>
/// Tests stored values against their types as the schema writes them. A test is null where every value that can be stored is a
/// proper one. Whatever refers to something that may be read later is noted, and judged by <see cref="Finish"/>.
/// </summary>
internal sealed class ValueAudit(Engine engine)
{
    private readonly Dictionary<string, string> _schema = engine.Info.SchemaParts;
    private readonly Dictionary<NetworkPlacement, (int Node, int Edge)> _farthestPlaces = [];
    private readonly List<Action> _later = [];

    /// <param name="name">Such as <c>Cow.weight</c>.</param>
    public Test? OfField(string name) =>
        _schema.TryGetValue($"field {name}", out var form) && !form.Contains(';') ? Of(form, name) : null;

    /// <summary>For the values that a channel's influences carry, as far as its name tells their types.</summary>
    public List<Test?> OfPayload(string channel)
    {
        var (name, part) = (channel.Split('#')[0], $"a waiting '{channel}'");
        var (open, close) = (name.IndexOf('('), name.LastIndexOf(')'));
        var listed = open < 0 ? [] : Split(name[(open + 1)..close]);
        return name.Split(' ', 3) switch
        {
            [_, "+=" or "-=", var form] => [Of(form, part)],
            ["call" or "collect", ..] => listed.ConvertAll(form => Of(form, part)),
            ["else", ..] => [null, null, .. listed.Select(form => Of(form, part))],
            ["cancel", var type] => [Of(type, part)],
            ["create" or "schedule", ..] =>
                OfBirth(name[(name.IndexOf(' ') + 1)..open], listed, isKept: close < name.Length - 1),
            _ => [],
        };
    }

    public bool Admits(NetworkPlacement places, NetworkPlace place)
    {
        var (node, edge) = _farthestPlaces.GetValueOrDefault(places, (0, -1));
        _farthestPlaces[places] = (Math.Max(node, place.Node), Math.Max(edge, place.Edge));
        return place.Node >= 0 && place.Edge >= -1;
    }

    public void Finish()
    {
        _later.ForEach(check => check());
        foreach (var (places, (node, edge)) in _farthestPlaces)
        {
            // A row without this body is at node 0, even of an empty network.
            Audit.Require(node < Math.Max(1, places.Space.Graph.NodeCount) && edge < places.Space.Graph.EdgeCount, places.Name);
        }
    }

    /// <summary>The type, then those that it extends.</summary>
    public IEnumerable<string> LineageOf(string type) =>
        _schema.GetValueOrDefault($"type {type}")?.Split(' ') is [_, "extends", var parent, ..]
            ? LineageOf(parent).Prepend(type)
            : [type];

    /// <summary>Null also for a name that a model's type shares with a layer's part, such as RoadNode.</summary>
    public RowTable? TableOf(string type) =>
        Array.FindAll(engine.Tables, table => table.KindNames.Contains(type)) is [var only] ? only : null;

    /// <summary>At the commas that are outside all brackets.</summary>
    private static List<string> Split(string forms)
    {
        var (parts, start, depth) = (new List<string>(), 0, 0);
        for (var at = 0; at < forms.Length; at++)
        {
            depth += forms[at] switch { '<' or '(' => 1, '>' or ')' => -1, _ => 0 };
            if (at == forms.Length - 1 || (depth == 0 && forms[at] == ','))
            {
                parts.Add(forms[start..(at + 1)].Trim(' ', ','));
                start = at + 1;
            }
        }

        return parts;
    }

    private static bool HasPart(object pair, string name, Test? test) =>
        test is null || test(pair.GetType().GetProperty(name)!.GetValue(pair));

    /// <summary>The named fields, then the positions or an event's time, then the id of a newborn that has been kept.</summary>
    private List<Test?> OfBirth(string type, List<string> fields, bool isKept)
    {
        var tests = fields.ConvertAll(
            field => LineageOf(type).Select(owner => OfField($"{owner}.{field}")).FirstOrDefault(test => test is not null));
        if (TableOf(type) is not { } table)
        {
            return tests;
        }

        var kind = Array.IndexOf(table.KindNames, type);
        var placements = table.Bodies.Where(body => body.BelongsTo(kind)).Select(body => body.Placement).OfType<Column>();
        tests.AddRange(placements.Select(OfPosition));
        tests.AddRange(new Test?[table.HoldsEvents ? 1 : 0]);
        tests.AddRange(isKept ? [value => value is not long id || IsUnbornOrGone(id)] : []);
        return tests;

        bool IsUnbornOrGone(long id) => id > 0 && id <= table.LastId
            && (table.Partition is not null || !table.Exists(table.RowOf(id)));
    }

    private Test OfPosition(Column placement) => value => (placement, value) switch
    {
        (GridPlacement cells, int cell) => (uint)cell < cells.Space.Count,
        (NetworkPlacement places, NetworkPlace place) => Admits(places, place),
        _ => value is not Vec point || double.IsFinite(point.X + point.Y),
    };

    private Test? Of(string form, string part)
    {
        if (form.EndsWith('?'))
        {
            return Of(form[..^1], part) is { } present ? value => value is null || present(value) : null;
        }

        switch (form.Split(['<', '('], 2))
        {
            case ["list" or "queue", var rest]:
                var item = Of(rest[..^1], part);
                return value => value is IEnumerable items && (item is null || items.Cast<object?>().All(item));
            case ["map", var rest]:
                var tests = Split(rest[..^1]).ConvertAll(inner => Of(inner, part));
                return value => value is IEnumerable pairs
                    && pairs.Cast<object>().All(pair => HasPart(pair, "Key", tests[0]) && HasPart(pair, "Value", tests[1]));
            case ["enum", var names]:
                var last = names.Count(sign => sign == ',');
                return value => value is not int number || (uint)number <= last;
            case ["text"]:
                return value => value is not null;
            case [not "int"] when TableOf(form) is { Lifetime: not Lifetime.Pooled } table:
                return OfReference(table, form, part);
            default:
                return null;
        }
    }

    private Test OfReference(RowTable table, string type, string part)
    {
        // A worker cannot tell the subtype of an agent that it does not hold.
        var (highest, ofSubtype) = (0L, table.KindNames[0] == type || table.Partition is not null ? null : new HashSet<long>());
        var fits = Array.ConvertAll(table.KindNames, kind => LineageOf(kind).Contains(type));
        _later.Add(() => Audit.Require(
            highest <= table.LastId && (ofSubtype ?? []).Select(table.RowOf).All(row => row < 0 || fits[table.KindOf(row)]),
            part));
        return value =>
        {
            var id = value as long? ?? 0;
            highest = Math.Max(highest, id);
            ofSubtype?.Add(id);
            return id >= 0;
        };
    }
}
