using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// Written types and units.
internal sealed partial class ModelBinder
{
    private static readonly Dictionary<string, MarsType> SimpleTypes = new()
    {
        ["int"] = MarsType.Int,
        ["real"] = MarsType.Real,
        ["bool"] = MarsType.Bool,
        ["text"] = MarsType.Text,
        ["date"] = MarsType.Date,
    };

    private static readonly Dictionary<string, string> GenericForms = new()
    {
        ["list"] = "list<int>",
        ["queue"] = "queue<int>",
        ["map"] = "map<text, int>",
        ["vector"] = "vector<m>",
    };

    private readonly Dictionary<string, UnitSymbol> _units = [];

    public MarsType BindType(TypeSyntax syntax) => !Resolver.HasStack(syntax.Span) ? MarsType.Error : syntax switch
    {
        NamedTypeSyntax named => BindNamedType(named),
        UnitTypeSyntax unit => BindUnit(unit.Unit) is { } found ? new RealType(found) : MarsType.Error,
        PartTypeSyntax part => BindPartType(part),
        OptionalTypeSyntax optional => BindType(optional.Inner).Optional(),
        _ => MarsType.Error,
    };

    /// <param name="isValue">Knows the names that may have been meant as factors of a product rather than of a unit.</param>
    public Unit? BindUnit(UnitSyntax syntax, Func<string, bool>? isValue = null)
    {
        var factors = syntax.Factors.Select(factor => (Unit: BindUnitName(factor.Name, isValue), factor.Exponent)).ToList();
        if (factors.Exists(factor => factor.Unit is null))
        {
            return null;
        }

        var unit = Units.Compose(factors.Select(factor => (factor.Unit!, factor.Exponent)));
        if (unit is null)
        {
            Report(TypeDiagnostics.BadPower(syntax.Span));
        }

        return unit;
    }

    public bool IsUnit(string name) => _units.ContainsKey(name) || BuiltInUnits.Find(name) is not null;

    /// <summary>The map's type, or the error type if <paramref name="key"/> cannot be a key.</summary>
    public MarsType MapOf(MarsType key, MarsType value, SourceSpan keySpan) => key == MarsType.Error || value == MarsType.Error
        ? MarsType.Error
        : key.IsKey() ? new MapType(key, value) : Fail(TypeDiagnostics.BadType(
            keySpan, "The key of a map", key.Described(), "Use whole numbers, text, dates, enum values or references."));

    private MarsType Fail(Diagnostic diagnostic)
    {
        Report(diagnostic);
        return MarsType.Error;
    }

    private Unit? BindUnitName(NameSyntax name, Func<string, bool>? isValue = null)
    {
        About(name)?.Offer(UnitChoices());
        if (_units.TryGetValue(name.Text, out var declared))
        {
            return Resolver.Resolve(Refer(name, declared), name.Span) ? declared.Unit : null;
        }

        var unit = BuiltInUnits.Find(name.Text);
        if (unit is null && !IsBroken(name.Text))
        {
            var hint = isValue?.Invoke(name.Text) == true && BuiltInUnits.HintForWord(name.Text) is null
                ? $"To calculate with '{name.Text}', put '*' or '/' before it, with a space on each side."
                : BuiltInUnits.HintFor(name.Text, _units.Keys);
            Report(TypeDiagnostics.UnknownUnit(name.Span, name.Text, hint));
        }

        return unit;
    }

    private MarsType BindNamedType(NamedTypeSyntax syntax)
    {
        var name = syntax.Name.Text;
        var arguments = syntax.Arguments.Select(BindType).ToArray();
        return (name, arguments) switch
        {
            _ when arguments.Contains(MarsType.Error) => MarsType.Error,
            ("list", [var item]) => new ListType(item),
            ("queue", [var item]) => new QueueType(item),
            ("map", [var key, var value]) => MapOf(key, value, syntax.Arguments[0].Span),
            ("vector", []) => new VectorType(MarsType.Real),
            ("vector", [RealType component]) => new VectorType(component),
            _ when GenericForms.TryGetValue(name, out var form) => Fail(TypeDiagnostics.TypeForm(syntax.Span, name, form)),
            _ => BindTypeName(syntax.Name) is var type && (arguments.Length == 0 || type == MarsType.Error)
                ? type
                : Fail(TypeDiagnostics.TypeForm(syntax.Span, name, name)),
        };
    }

    private MarsType BindTypeName(NameSyntax name)
    {
        About(name)?.Offer(TypeChoices());
        if (SimpleTypes.TryGetValue(name.Text, out var simple))
        {
            return simple;
        }

        var found = FindGlobal(name.Text);
        if (TypeNamedBy(found) is { } declared)
        {
            Refer(name, found!);
            return declared;
        }

        if (IsUnit(name.Text))
        {
            return BindUnitName(name) is { } unit ? new RealType(unit) : MarsType.Error;
        }

        if (found is not null && !IsBroken(name.Text))
        {
            var part = found is LayerSymbol { Kind: LayerKind.Grid } ? $"One of its cells is a '{name.Text}.cell'." : null;
            return Fail(NameDiagnostics.WrongKind(name.Span, name.Text, found.Described(), "a type", part));
        }

        var hint = name.Text.ToUpperInvariant() switch
        {
            "FLOAT" or "DOUBLE" or "NUMBER" or "DECIMAL" => "Did you mean 'real'?",
            "INTEGER" or "LONG" => "Did you mean 'int'?",
            "STRING" or "STR" => "Did you mean 'text'?",
            "BOOLEAN" => "Did you mean 'bool'?",
            _ => BuiltInUnits.HintFor(name.Text, _units.Keys),
        };
        var types = Globals.Where(symbol => TypeNamedBy(symbol) is not null).Select(symbol => symbol.Name);
        ReportUnknown(name, "type or unit", types.Concat(SimpleTypes.Keys).Concat(GenericForms.Keys), hint);
        return MarsType.Error;
    }

    private static MarsType? TypeNamedBy(Symbol? symbol) => symbol switch
    {
        EntitySymbol entity => new EntityType(entity),
        EnumSymbol values => new EnumType(values),
        LayerSymbol { Features: { } features } => new EntityType(features),
        _ => null,
    };

    private MarsType BindPartType(PartTypeSyntax syntax)
    {
        if (Lookup<LayerSymbol>(syntax.Layer, "layer") is not { } layer)
        {
            return MarsType.Error;
        }

        var parts = new[] { layer.Cells, layer.Nodes, layer.Edges }.OfType<EntitySymbol>().ToList();
        if (parts.Find(part => part.Kind.Word() == syntax.Part.Text) is { } found)
        {
            return new EntityType(Refer(syntax.Part, found));
        }

        ReportUnknownMember(layer.Entity, syntax.Part, parts.Select(part => part.Kind.Word()));
        return MarsType.Error;
    }

    private void DeclareUnit(UnitDeclarationSyntax syntax)
    {
        var symbol = new UnitSymbol(syntax.Name.Text, syntax.Name.Span);
        if (BuiltInUnits.IsReserved(symbol.Name))
        {
            Report(NameDiagnostics.BuiltInName(symbol.Span, symbol.Name, "unit"));
        }
        else if (IsFreeTypeName(syntax.Name) && Add(_units, symbol, syntax.Doc))
        {
            Resolver.Defer(symbol, () => symbol.Unit = DefineUnit(symbol.Name, syntax.Value));
        }
    }

    private Unit? DefineUnit(string name, ExpressionSyntax? definition)
    {
        if (definition is null)
        {
            return new Unit(name, 1, 1, Dimension.Base(name));
        }

        var value = new CodeBinder(this).BindReal(definition);
        if (Constant(value, "The size of a unit") is not double size
            || !Require(size > 0, value, "The size of a unit", "more than 0"))
        {
            return null;
        }

        return new Unit(name, size, 1, value.Type.AsReal().Unit.Dimension);
    }

    private bool IsFreeTypeName(NameSyntax name)
    {
        var isTaken = SimpleTypes.ContainsKey(name.Text) || GenericForms.ContainsKey(name.Text);
        if (isTaken)
        {
            Report(NameDiagnostics.BuiltInName(name.Span, name.Text, "type"));
            _brokenNames.Add(name.Text);
        }

        return !isTaken;
    }
}
