using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

// What checkpoints and workers need: a formatter for each stored type, and the plan for spreading the model.
internal sealed partial class ModelLowerer
{
    private const string MessagePack = "global::MessagePack";

    private void LowerSpreadPlan() => Override("PlanSpread", [new("Context", "c"), new("SpreadPlan", "plan")], lowerer =>
    {
        var plan = Code.Name("plan");
        foreach (var home in Layout.Tables.Select(table => SpreadAnalysis.HomeOf(table.Root)).OfType<BodySymbol>())
        {
            lowerer.Do(plan.Call("Home", Layout.ColumnOf(home).Column));
        }

        foreach (var root in Spreading.Split)
        {
            var (table, home) = (Layout.TableOf(root), SpreadAnalysis.HomeOf(root));
            var seen = Layout.Columns.Where(
                column => column.Owner == table && (column.Symbol == home || Facts[column.Symbol, Fact.ReadByOthers])).ToList();
            var isLively = seen.Exists(
                column => Spreading.CanChange(column.Symbol) && (column.Symbol == home || Spreading.HalosOf(root).Any()));
            lowerer.Do(plan.Call("Split", table.Table, Code.New(
                "TableSplit", Code.List(seen.Select(column => column.Column)), isLively, Spreading.WholeInInit.Contains(root),
                Spreading.ObservedWhole.Contains(root))));
            Spreading.HalosOf(root).ToList().ForEach(radius => lowerer.Do(plan.Call("Halo", table.Table, lowerer.Value(radius))));
        }
    });

    private void LowerFormats() => Override("DeclareFormats", [new("Formats", "formats")], lowerer =>
    {
        var (formats, declared) = (Code.Name("formats"), new HashSet<string>());
        void Declare(MarsType type)
        {
            MarsType[] parts = type switch
            {
                OptionalType optional => [optional.Inner],
                MapType map => [map.Item, map.Value],
                CollectionType list => [list.Item],
                _ => [],
            };
            Array.ForEach(parts, Declare);
            var kind = CodeTypes.IsNullableValue(type) ? "Optional" : type is MapType ? "Map" : type is CollectionType
                ? "List"
                : null;
            if (kind is not null && declared.Add(CodeTypes.Stored(type)))
            {
                lowerer.Do(formats.Call($"Add{kind}<{string.Join(", ", parts.Select(CodeTypes.Stored))}>"));
            }
        }

        // Influences carry fields, the arguments of actions, and the locals that a move's else uses.
        var functions = Model.Functions.Concat(Model.Entities.SelectMany(entity => entity.Functions)).ToList();
        var inMoves = Model.Rules.Select(rule => rule.Block)
            .Concat(functions.Select(function => function.Block).OfType<BoundBlock>())
            .SelectMany(BoundTree.Descendants).OfType<BoundMove>().SelectMany(move => move.Else?.Descendants() ?? [])
            .OfType<BoundLocal>();
        List<MarsType> types =
        [
            .. Model.Entities.SelectMany(entity => entity.Fields).Select(field => field.Type),
            .. functions.Where(function => function.IsAction).SelectMany(action => action.Parameters)
                .Select(parameter => parameter.Type),
            .. inMoves.Select(local => local.Type),
            .. Layout.Aggregations.SelectMany(
                plan => plan.Remembered.Keys.Select(local => local.Type).Append(new ListType(MarsType.Int))),
        ];
        types.ForEach(Declare);
        foreach (var channel in _channels.Where(
            channel => channel.Types.Count > 1 && declared.Add(CodeTypes.Bundle(channel.Types))))
        {
            var formatter = Formatter(_members.Names.Method(channel.Stage.ToString(), "formatter"), channel.Types);
            _methods.Add(formatter);
            lowerer.Do(formats.Call($"Add<{CodeTypes.Bundle(channel.Types)}>", Code.New(formatter.Name, formats)));
        }
    });

    /// <summary>Writes several values that travel together as one array.</summary>
    private static ClassDeclaration Formatter(string name, IReadOnlyList<string> types)
    {
        var (bundle, writer, reader, options) =
            (CodeTypes.Bundle(types), Code.Name("writer"), Code.Name("reader"), Code.Name("options"));
        var parts = types.Select((type, i) => (Type: type, Field: FormattableString.Invariant($"_item{i + 1}"))).ToList();
        var items = CodeTypes.Unbundle(Code.Name("value"), types.Count);
        Parameter optionsParameter = new($"{MessagePack}.MessagePackSerializerOptions", "options");
        return new ClassDeclaration("private sealed", name, [$"{MessagePack}.Formatters.IMessagePackFormatter<{bundle}>"],
        [
            .. parts.Select(part => new FieldDeclaration(
                "private readonly", $"{MessagePack}.Formatters.IMessagePackFormatter<{part.Type}>", part.Field)),
            new MethodDeclaration(
                "public", "", name, [new("Formats", "formats")],
                [.. parts.Select(
                    part => new AssignStep(Code.Name(part.Field), "=", Code.Name("formats").Call($"Of<{part.Type}>")))]),
            new MethodDeclaration("public", "void", "Serialize",
                [new($"ref {MessagePack}.MessagePackWriter", "writer"), new(bundle, "value"), optionsParameter],
            [
                new CallStep(writer.Call("WriteArrayHeader", types.Count)),
                .. parts.Select(
                    (part, i) => new CallStep(Code.Name(part.Field).Call("Serialize", writer.ByRef(), items[i], options))),
            ]),
            new MethodDeclaration(
                "public", bundle, "Deserialize", [new($"ref {MessagePack}.MessagePackReader", "reader"), optionsParameter],
            [
                new CallStep(Code.Invoke("Formats.ReadHeader", reader.ByRef(), types.Count)),
                new JumpStep("return",
                    new TupleCode([.. parts.Select(part => Code.Name(part.Field).Call("Deserialize", reader.ByRef(), options))])),
            ]),
        ]);
    }
}
