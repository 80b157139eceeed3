using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// Files, their options and the mapping of columns to fields.
internal sealed partial class ModelBinder
{
    private static readonly Dictionary<string, (MarsType? Type, LayerKind? OnlyFor)> DataOptions = new()
    {
        ["crs"] = (null, null),
        ["band"] = (MarsType.Int, LayerKind.Raster),
        ["dates"] = (MarsType.Text, null),
        ["decimal"] = (MarsType.Text, null),
        ["separator"] = (MarsType.Text, null),
        ["encoding"] = (MarsType.Text, null),
        ["entry"] = (MarsType.Text, null),
        ["interpolate"] = (MarsType.Bool, LayerKind.Series),
        ["directed"] = (MarsType.Bool, LayerKind.Network),
    };

    public BoundLoad? BindLoad(LoadSyntax syntax)
    {
        if (LookupCreatable(syntax.Type) is not { } entity)
        {
            return null;
        }

        var columns = new List<ColumnBinding>();
        foreach (var field in entity.AllFields.Where(field => Resolver.Resolve(field, syntax.Type.Span)))
        {
            if (field.Type.Required.IsScalar())
            {
                columns.Add(new ColumnBinding(field, null, null, null));
            }
            else if (NeedsValue(entity, field) && !syntax.Mappings.Any(mapping => mapping.Field.Text == field.Name))
            {
                Report(DataDiagnostics.Unreadable(
                    syntax.Type.Span,
                    field.Name,
                    field.Type.Described(),
                    "Give the field a default, or put '?' after its type."));
            }
        }

        return new BoundLoad(
            syntax.Span, entity, Map(BindFile(syntax.Source, null) with { Columns = columns }, entity, syntax.Mappings));
    }

    private DataBinding BindFile(DataSourceSyntax source, LayerKind? kind)
    {
        var options = new Dictionary<string, object>();
        foreach (var option in source.Options)
        {
            var name = option.Name.Text;
            if (source.Options.First(other => other.Name.Text == name) is var first && !ReferenceEquals(first, option))
            {
                Report(NameDiagnostics.Duplicate(option.Name.Span, name, first.Name.Span));
            }
            else if (!DataOptions.TryGetValue(name, out var known))
            {
                ReportUnknown(option.Name, "option", DataOptions.Keys, $"The options are {string.Join(", ", DataOptions.Keys)}.");
            }
            else if (known.OnlyFor is { } only && only != kind)
            {
                Report(DataDiagnostics.BadOption(option.Name.Span, name, $"a {only.Word()} layer"));
            }
            else if (BindOption(option, known.Type) is { } value)
            {
                options[name] = value;
            }
        }

        var path = new BoundLiteral(source.Path.Span, MarsType.Text, source.Path.Value);
        Require(source.Path.Value.Trim().Length > 0, path, "The name of a file", "written between the quotes");
        return new DataBinding(source.Span, path, options, []);
    }

    private object? BindOption(NamedValueSyntax option, MarsType? type)
    {
        var what = $"'{option.Name.Text}'";
        var written = new CodeBinder(this).BindAs(
            option.Value, type ?? (option.Value is TextLiteralSyntax ? MarsType.Text : MarsType.Int));
        var value = Constant(written, what);
        var (isValid, allowed) = (option.Name.Text, value) switch
        {
            (_, long number) => (number is >= 1 and <= int.MaxValue, "a whole number from 1"),
            ("decimal", string mark) => (mark is "." or ",", "\".\" or \",\""),
            ("separator", string mark) => (mark.Length == 1, "one character"),
            _ => (true, ""),
        };
        return Require(isValid, written, what, allowed) ? value : null;
    }

    private DataBinding BindLayerData(LayerSymbol layer, DataSourceSyntax source)
    {
        var columns = new List<ColumnBinding>();
        foreach (var field in ColumnOwner(layer)?.Fields.Where(field => field.Type != MarsType.Error) ?? [])
        {
            var column = _fieldSyntax[(field.Owner, field)].Column;
            var isSeries = layer.Kind == LayerKind.Series;
            if (isSeries ? field.Type is RealType : field.Type.Required.IsScalar())
            {
                columns.Add(new ColumnBinding(field, column?.Name.Value, BindColumnUnit(column, field), field.Default));
            }
            else if (isSeries || column is not null || NeedsValue(field.Owner, field))
            {
                var hint = isSeries
                    ? "Declare it as 'real' or with a unit."
                    : "A column holds numbers, truth values, text, dates or enum values.";
                Report(DataDiagnostics.Unreadable(field.Span, field.Name, field.Type.Described(), hint));
            }
        }

        return BindFile(source, layer.Kind) with { Columns = columns };
    }

    private Unit? BindColumnUnit(ColumnSyntax? column, FieldSymbol field)
    {
        if (column?.Unit is null || BindUnit(column.Unit) is not { } unit)
        {
            return null;
        }

        if (new RealType(unit) != field.Type.Required)
        {
            Report(TypeDiagnostics.UnitMismatch(
                column.Unit.Span,
                new RealType(unit).Described(),
                field.Type.Required.Described(),
                $"The unit must suit the field '{field.Name}'."));
        }

        return unit;
    }

    /// <summary>The binding with the written mappings laid over its columns.</summary>
    private DataBinding Map(DataBinding data, EntitySymbol entity, IReadOnlyList<ColumnMappingSyntax> mappings)
    {
        var columns = data.Columns.ToList();
        foreach (var mapping in mappings)
        {
            var name = mapping.Field;
            var member = FindMember(entity, name.Text) as FieldSymbol;
            var index = columns.FindIndex(column => column.Field == member);
            if (mappings.First(other => other.Field.Text == name.Text) is var first && !ReferenceEquals(first, mapping))
            {
                Report(NameDiagnostics.Duplicate(name.Span, name.Text, first.Field.Span));
            }
            else if (index >= 0)
            {
                columns[index] = Remap(columns[index], mapping);
            }
            else if (member is null && name.Text is "x" or "y")
            {
                data = MapCoordinate(data, mapping);
            }
            else if (member is null)
            {
                ReportUnknownMember(entity, name, columns.Select(column => column.Field.Name));
            }
            else if (member.Type != MarsType.Error)
            {
                Report(DataDiagnostics.Unreadable(
                    name.Span, name.Text, member.Type.Described(), "Set it after loading, in a 'for' loop."));
            }
        }

        return data with { Columns = columns };
    }

    private ColumnBinding Remap(ColumnBinding column, ColumnMappingSyntax mapping)
    {
        Refer(mapping.Field, column.Field);
        if (mapping.Column is not null)
        {
            column = column with { Column = mapping.Column.Name.Value, Unit = BindColumnUnit(mapping.Column, column.Field) };
        }

        return mapping.Default is null
            ? column
            : column with { Fallback = new CodeBinder(this).BindAs(mapping.Default, column.Field.Type) };
    }

    private DataBinding MapCoordinate(DataBinding data, ColumnMappingSyntax mapping)
    {
        if (mapping is not { Default: null, Column: { Unit: null } column })
        {
            var span = mapping.Default?.Span ?? mapping.Column?.Unit?.Span ?? mapping.Span;
            Report(DataDiagnostics.BadOption(span, NameDiagnostics.Excerpt(span), "a field, not to a coordinate"));
            return data;
        }

        return mapping.Field.Text == "x" ? data with { XColumn = column.Name.Value } : data with { YColumn = column.Name.Value };
    }

    /// <summary>Options that describe the old file's form would misread the new one; those that give it meaning stay.</summary>
    private DataBinding Rebind(DataBinding original, BindSyntax syntax, EntitySymbol entity, LayerKind? kind)
    {
        var file = BindFile(syntax.Source, kind);
        var options = file.Options
            .Concat(original.Options.Where(option =>
                option.Key is "interpolate" or "directed" && !file.Options.ContainsKey(option.Key)))
            .ToDictionary(option => option.Key, option => option.Value);
        return Map(original with { Span = file.Span, Path = file.Path, Options = options }, entity, syntax.Mappings);
    }
}
