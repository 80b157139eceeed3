using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// Layers and their cells, features, nodes and edges.
internal sealed partial class ModelBinder
{
    private static EntitySymbol? ColumnOwner(LayerSymbol layer) =>
        layer.Kind == LayerKind.Series ? layer.Entity : layer.Features ?? layer.Edges;

    private static bool HoldsColumns(EntitySymbol entity) =>
        entity.Layer is { } layer && layer.IsOnMap && ColumnOwner(layer) == entity;

    private void DeclareLayer(LayerSyntax syntax)
    {
        var kinds = Enum.GetValues(typeof(LayerKind)).Cast<LayerKind>().ToDictionary(kind => kind.Word());
        var kind = LayerKind.Basic;
        if (syntax.Kind?.Name is { } written && !kinds.TryGetValue(written.Text, out kind))
        {
            ReportUnknown(written, "kind of layer", kinds.Keys, $"The kinds are {string.Join(", ", kinds.Keys)}.");
            _brokenNames.Add(syntax.Name.Text);
            return;
        }

        var layer = new LayerSymbol(syntax.Name.Text, syntax.Name.Span, kind, Model.Levels[0]);
        if (!Add(_globals, layer, syntax.Doc))
        {
            return;
        }

        layer.Entity.Doc = syntax.Doc;
        Model.Layers.Add(layer);
        Model.Entities.Add(layer.Entity);
        var hasCells = kind == LayerKind.Grid || (kind == LayerKind.Geo && CellBlock(syntax) is not null);
        layer.Cells = hasCells ? NewPart(layer, EntityKind.Cell) : null;
        layer.Features = kind == LayerKind.Features ? NewPart(layer, EntityKind.Feature) : null;
        layer.Nodes = kind == LayerKind.Network ? NewPart(layer, EntityKind.Node) : null;
        layer.Edges = kind == LayerKind.Network ? NewPart(layer, EntityKind.Edge) : null;
        DeclareSource(layer, syntax);
        Resolver.Defer(layer, () => CompleteLayer(layer, syntax));
        _memberSteps.Add(() => DeclareLayerMembers(layer, syntax));
    }

    private static PartSyntax? CellBlock(LayerSyntax syntax) =>
        syntax.Members.OfType<PartSyntax>().FirstOrDefault(part => part.Kind == PartKind.Cell);

    private EntitySymbol NewPart(LayerSymbol layer, EntityKind kind)
    {
        var part = new EntitySymbol($"{layer.Name}{kind}", layer.Span, kind) { Layer = layer };
        Model.Entities.Add(part);
        return part;
    }

    private void DeclareSource(LayerSymbol layer, LayerSyntax syntax)
    {
        var isData = layer.Kind is LayerKind.Raster or LayerKind.Features or LayerKind.Series;
        if (syntax.Source is null && isData)
        {
            Report(SpaceDiagnostics.BadLayer(
                layer.Span, $"{layer.Name} needs a file to read.", "Add 'from \"file\"' after its kind."));
        }
        else if (syntax.Source is not null && !isData && layer.Kind is not (LayerKind.Geo or LayerKind.Network))
        {
            Report(SpaceDiagnostics.BadLayer(
                syntax.Source.Span,
                $"{layer.Name} is {layer.Described()}, which is not read from a file.",
                "The kinds that read files are geo, network, raster, features and series."));
            _unusable.Add(layer);
            _incomplete.Add(layer.Entity);
            return;
        }

        layer.IsOnMap = layer.Kind == LayerKind.Geo || isData || syntax.Source is not null;
    }

    private void DeclareLayerMembers(LayerSymbol layer, LayerSyntax syntax)
    {
        if (syntax.Level is not null)
        {
            layer.Level = Lookup<LevelSymbol>(syntax.Level, "level") ?? layer.Level;
            _hasUnknownLevel |= layer.Level.IsImplicit;
        }

        var blocks = new Dictionary<PartKind, PartSyntax>();
        var isData = !layer.HasSpace && layer.Kind != LayerKind.Basic;
        foreach (var member in syntax.Members)
        {
            if (member is PartSyntax block && PartOf(layer, block.Kind) is { } part)
            {
                if (blocks.TryGetValue(block.Kind, out var first))
                {
                    Report(NameDiagnostics.Duplicate(
                        block.KeywordSpan, block.Kind.Word(), first.KeywordSpan, "Join the two blocks."));
                }

                blocks[block.Kind] = block;
                DeclarePart(layer, part, block);
            }
            else if (isData && member is RuleSyntax rule)
            {
                Report(NameDiagnostics.MisplacedMember(
                    rule.Trigger.Span, "rules", layer.Described(), "Write the rule at the top of the file."));
            }
            else if (layer.Kind == LayerKind.Raster && member is FieldSyntax field)
            {
                Report(NameDiagnostics.MisplacedMember(
                    field.Name.Span,
                    "fields",
                    layer.Described(),
                    $"For values that change, give a geo layer 'cell from {layer.Name} {{ }}'."));
                _incomplete.Add(layer.Entity);
            }
            else
            {
                DeclareMember(member, layer.Features ?? layer.Entity, null);
            }
        }

        if (syntax.Source is { } source && layer.IsOnMap)
        {
            // After the steps that bind the defaults of its fields.
            _codeSteps.Add(() => layer.Data = BindLayerData(layer, source));
        }
    }

    private static EntitySymbol? PartOf(LayerSymbol layer, PartKind kind) =>
        kind == PartKind.Cell ? layer.Cells : kind == PartKind.Node ? layer.Nodes : layer.Edges;

    private void DeclarePart(LayerSymbol layer, EntitySymbol part, PartSyntax block)
    {
        part.Doc = block.Doc;
        if (block.Raster is not null)
        {
            layer.CellRaster = Lookup<LayerSymbol>(block.Raster, "raster layer", other => other.Kind == LayerKind.Raster);
            if (layer.CellRaster is null)
            {
                _incomplete.Add(part);
            }
        }
        else if (layer.Kind == LayerKind.Geo)
        {
            Report(SpaceDiagnostics.BadLayer(
                block.KeywordSpan, "The cells of a geo layer come from a raster.", "Write 'cell from SomeRaster { }'."));
            _incomplete.Add(part);
        }

        DeclareMembers(block.Members, part, null);
    }

    private void CompleteLayer(LayerSymbol layer, LayerSyntax syntax)
    {
        layer.Length = layer.IsOnMap ? BuiltInUnits.Metres : MarsType.Real;
        if (syntax.Kind is not { } kind)
        {
            return;
        }

        if (layer.Kind == LayerKind.Raster)
        {
            layer.Value = BindNumberType(kind.ValueType, layer, "A value in a raster");
        }
        else if (layer.Kind == LayerKind.Network && !layer.IsOnMap)
        {
            layer.Length = BindNumberType(kind.ValueType, layer, "A length in a network");
        }
        else if (kind.ValueType is not (null or ErrorTypeSyntax))
        {
            Report(SpaceDiagnostics.BadLayer(
                kind.ValueType.Span, $"{layer.Name} takes no unit here.", "Remove the part in '<' and '>'."));
        }

        var isSized = layer.Kind == LayerKind.Plane || (layer.Kind == LayerKind.Grid && CellBlock(syntax)?.Raster is null);
        string[] names = [.. isSized ? ["width", "height"] : Array.Empty<string>(), .. OptionsOf(layer.Kind)];
        var code = new CodeBinder(this);
        var mayLackSize = kind.Arguments.Count == 0 && IsIncomplete(layer.Entity);
        if (mayLackSize || code.Match(new Use(kind.Span, kind.Name, kind.Arguments), names, isSized ? 2 : 0) is not { } arguments)
        {
            _unusable.Add(layer);
            return;
        }

        if (isSized)
        {
            BindSize(layer, code, arguments[0]!, arguments[1]!);
        }

        ExpressionSyntax? Option(string name) => Array.IndexOf(names, name) is >= 0 and var index ? arguments[index] : null;
        layer.Wraps = Option("wrap") is { } wrap ? code.BindAs(wrap, MarsType.Bool) : null;
        layer.Capacity = Option("capacity") is { } capacity ? Positive(code.BindAs(capacity, MarsType.Int), "A capacity") : null;
        if (Option("directed") is not { } directed)
        {
            return;
        }

        layer.IsDirected = Constant(code.BindAs(directed, MarsType.Bool), "'directed'") is true;
        if (layer.IsOnMap)
        {
            Report(SpaceDiagnostics.BadLayer(
                directed.Span, $"{layer.Name} takes its edges from a file.", "Write 'with directed: true' after the file."));
        }
    }

    private static string[] OptionsOf(LayerKind kind) => kind switch
    {
        LayerKind.Grid => ["wrap", "capacity"],
        LayerKind.Plane => ["wrap"],
        LayerKind.Network => ["directed"],
        _ => [],
    };

    private void BindSize(LayerSymbol layer, CodeBinder code, ExpressionSyntax width, ExpressionSyntax height)
    {
        var isGrid = layer.Kind == LayerKind.Grid;
        layer.Width = Positive(isGrid ? code.BindAs(width, MarsType.Int) : code.BindReal(width), "A layer's width");
        layer.Height = Positive(code.BindAs(height, isGrid ? MarsType.Int : layer.Width.Type), "A layer's height");
        layer.Length = layer.Width.Type.AsReal();
        if (!isGrid && (layer.Width.IsFaulty() || layer.Height.IsFaulty()))
        {
            _unusable.Add(layer);
        }
    }
}
