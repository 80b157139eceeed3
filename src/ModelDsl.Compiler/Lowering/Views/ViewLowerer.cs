using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

/// <summary>The partial classes and enums through which C# sees a model.</summary>
internal sealed class ViewLowerer(ModelSymbol model, ModelLayout layout, ViewNames names, Facts facts)
{
    private const string Services = "global::ModelDsl.CompilerServices";

    private static Code Value => Code.Name("value");

    private static Code[] Marked => [Code.Name($"{Services}.ModelType")];

    private Code Engine => Access("EngineOf", Code.This).As(names.EngineType);

    public List<Declaration> Lower() =>
    [
        Model(),
        Parameters(),
        Statistics(),
        .. model.Enums.Select(type => new EnumDeclaration(names.NameOf(type), [.. type.Values.Select(names.NameOf)]) { Doc = type.Doc }),
        .. model.Entities.Where(entity => entity.Kind is not (EntityKind.Model or EntityKind.Call)).Select(View),
    ];

    private static Code Access(string method, params Code[] arguments) => Code.Invoke($"{ViewNames.Access}.{method}", arguments);

    private static List<Step> Returns(Code value) => [new JumpStep("return", value)];

    private static string? Described(string? doc, MarsType type) =>
        CodeTypes.UnitOf(type).Name is { Length: > 0 } unit ? $"{doc} In {unit}.".TrimStart() : doc;

    private ClassDeclaration Model()
    {
        var (name, options) = (names.NameOf(model.Entity), Code.Name("options"));
        PropertyDeclaration Part(Symbol symbol, EntitySymbol entity) => new(
            "public", names.TypeOf(entity), names.NameOf(symbol), Returns(names.ToHost(1L, new EntityType(entity), Engine))) { Doc = symbol.Doc };
        PropertyDeclaration Helper(string property, string type) => new("public", names.Qualified(type), property, Returns(Code.New(names.Qualified(type), Code.This)));
        return new ClassDeclaration("public sealed partial", name, ["global::ModelDsl.Simulation"],
        [
            new MethodDeclaration("public", "", name, [new("global::ModelDsl.SimulationOptions?", "options", Code.Null)], [])
            {
                BaseArguments = [Code.New(names.EngineType, options.Is("??", Code.New("global::ModelDsl.SimulationOptions")))],
            },
            Helper("Parameters", names.ParametersName),
            Helper("Statistics", names.StatisticsName),
            new PropertyDeclaration("private", "global::ModelDsl.RandomSource", "Random", Returns(Access("RandomOf", Code.This))),
            .. model.Layers.Select(layer => Part(layer, layer.Entity)),
            .. model.Levels.Skip(1).Select(level => Part(level, level.Entity)),
            .. model.Entity.Fields.Select(field => Property(field, 0)),
            .. names.Externs(model.Entity).Select(Extern),
        ]) { Doc = model.Doc, Attributes = Marked };
    }

    private ClassDeclaration Parameters() => Facade(
        names.ParametersName, "The parameters, which can be set until the run starts.", model.Parameters.Where(parameter => parameter.IsSettable).Select(parameter =>
        {
            var (host, name) = (Code.Name("_model"), Code.Text(parameter.Name));
            return new PropertyDeclaration(
                "public", names.TypeOf(parameter.Type), names.NameOf(parameter), Returns(Typed(host.Call("GetParameter", name), parameter.Type, isNullable: false)),
                [new CallStep(host.Call("SetParameter", name, parameter.Type is EnumType choice ? Names(choice).As("string[]")[Value.As("int")] : Value))])
            {
                Doc = Described(parameter.Doc, parameter.Type),
            };
        }));

    private ClassDeclaration Statistics() => Facade(
        names.StatisticsName, "The statistics, each worked out when it is read, and null if it has no value.", model.Statistics.Select(statistic =>
            new PropertyDeclaration(
                "public", names.TypeOf(statistic.Type.Required, mayBeDead: false) + "?", names.NameOf(statistic),
                Returns(Typed(Code.Name("_model").Call("ReadStatistic", Code.Text(statistic.Name)).Dot("Value"), statistic.Type.Required, isNullable: true)))
            {
                Doc = Described(statistic.Doc ?? statistic.Label, statistic.Type),
            }));

    private static Code Names(EnumType choice) => Code.List(choice.Symbol.Values.Select(value => Code.Text(value.Name)));

    private Code Typed(Code boxed, MarsType type, bool isNullable) =>
        (type is EnumType choice ? Access("NumberOf", boxed, Names(choice)) : boxed).As(names.TypeOf(type, mayBeDead: false) + (isNullable ? "?" : ""));

    private static ClassDeclaration Facade(string name, string doc, IEnumerable<Declaration> properties) => new("public sealed", name, [],
    [
        new FieldDeclaration("private readonly", "global::ModelDsl.Simulation", "_model"),
        new MethodDeclaration("internal", "", name, [new("global::ModelDsl.Simulation", "model")], [new AssignStep(Code.Name("_model"), "=", Code.Name("model"))]),
        .. properties,
    ]) { Doc = doc };

    private ClassDeclaration View(EntitySymbol entity)
    {
        var (table, name, row) = (layout.TableOf(entity), names.NameOf(entity), Access("RowOf", Code.This));
        var contract = $"{Services}.IEntity<{names.TypeOf(entity)}>";
        List<Declaration> members =
        [
            new MethodDeclaration("internal", "", name, [new($"{Services}.Handle", "handle")], []) { BaseArguments = [Code.Name("handle")] },
            new PropertyDeclaration("static", "(int Table, int FirstKind, int LastKind)", contract + ".Rows", Returns(new TupleCode([table.Index, table.KindOf(entity), table.LastKindOf(entity)]))),
            new MethodDeclaration(
                "static", "bool", contract + ".BelongsTo", [new("global::ModelDsl.Simulation", "simulation")],
                Returns(Code.Name("simulation").Is("is", Code.Name(names.TypeOf(model.Entity))))),
            .. entity.Layer?.Kind == LayerKind.Series ? [] : entity.Fields.Select(field => Property(field, row)),
            .. entity.Bodies.Where(body => body.Layer.HasSpace).Select(body => Position(body, row)),
            .. names.Externs(entity).Select(Extern),
        ];
        if (entity.Base is null)
        {
            members.Insert(1, new PropertyDeclaration("public", names.TypeOf(model.Entity), "Model", Returns(Engine.Dot("Host").As(names.TypeOf(model.Entity)))));
        }

        if (entity is { Kind: EntityKind.Cell, Layer: { Kind: LayerKind.Grid } grid })
        {
            members.AddRange("XY".Select(axis => new PropertyDeclaration("public", "long", $"{axis}", Returns(ViewNames.Of(Engine, layout[grid]).Call($"{axis}", row)))));
        }

        return new ClassDeclaration("public partial", name, [entity.Base is null ? "global::ModelDsl.Entity" : names.TypeOf(entity.Base), contract], members)
        {
            Doc = entity.Doc ?? (entity.IsSingleton ? entity.Layer?.Doc : null),
            Attributes = Marked,
        };
    }

    private PropertyDeclaration Property(FieldSymbol field, Code row)
    {
        var (column, getter) = (ViewNames.Of(Engine, layout.ColumnOf(field).Column), new StepBuilder());
        var stored = Access("Read", column, row);
        getter.Jump("return", names.ToHost(field.Type is OptionalType { Inner: not EntityType } ? getter.Keep(stored, "stored") : stored, field.Type, Engine));
        List<Step>? setter = field.Owner.Kind == EntityKind.Event ? null : [new CallStep(Access("Write", column, row, names.FromHost(Value, field.Type, Engine)))];
        return new PropertyDeclaration("public", names.TypeOf(field.Type), names.NameOf(field), getter.Steps, setter) { Doc = Described(field.Doc, field.Type) };
    }

    private PropertyDeclaration Position(BodySymbol body, Code row)
    {
        var (space, stored) = (ViewNames.Of(Engine, layout[body.Layer]), Access("Read", ViewNames.Of(Engine, layout.ColumnOf(body).Column), row));
        var (position, doc) = body.Layer.Kind switch
        {
            LayerKind.Grid => (space.Call("PositionOf", stored), "The cell's x and y."),
            LayerKind.Geo => (space.Dot("Projection").Call("ToDegrees", stored), "Longitude and latitude, in degrees."),
            LayerKind.Network => (space.Call("PositionForHost", stored), "Longitude and latitude on a network from a file, else x and y."),
            _ => (CodeTypes.FromSi(stored, body.Layer.Length.Unit), Described(null, body.Layer.Length)),
        };
        return new PropertyDeclaration("public", "global::ModelDsl.Vec", names.PositionOf(body), Returns(position)) { Doc = doc };
    }

    private MethodDeclaration Extern(FunctionSymbol function)
    {
        var locals = new NameScope();
        Code Flag(string property, Fact fact) => Code.Name(property).Is("=", facts[function, fact]);
        return new MethodDeclaration(
            "public partial", names.TypeOf(function.Result), names.NameOf(function),
            [.. function.Parameters.Select(parameter => new Parameter(names.TypeOf(parameter.Type, mayBeDead: false), locals.Local(parameter.Name)))], null)
        {
            Doc = function.Doc,
            Origin = function.Span,
            Attributes = [Code.Invoke($"{Services}.Extern", Flag("Simultaneous", Fact.CalledSimultaneously), Flag("Observer", Fact.CalledByObserver))],
        };
    }
}
