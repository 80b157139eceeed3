using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

/// <summary>The fields of the generated engine, and the constructor steps that create them, in order.</summary>
internal sealed class EngineMembers
{
    public NameScope Names { get; } = new("_info");

    public List<Declaration> Fields { get; } = [];

    public StepBuilder Constructor { get; } = new();

    /// <summary>A field that the caller assigns in the constructor.</summary>
    public Code Declare(string name, string type, string modifiers = "internal readonly")
    {
        var field = Names.Field(name);
        Fields.Add(new FieldDeclaration(modifiers, type, field));
        return Code.Name(field);
    }

    public Code Add(string name, string type, Code value)
    {
        var field = Declare(name, type);
        Constructor.Assign(field, value);
        return field;
    }

    public Code AddNew(string name, string type, params Code[] arguments) => Add(name, type, Code.New(type, arguments));

    /// <summary>A field that is set once, when the run starts.</summary>
    public Code AddLate(string name, string type) => Declare(name, type, "internal");
}

/// <summary>The table of one family.</summary>
internal sealed class TableLayout(EntitySymbol root, int index, Code table)
{
    public EntitySymbol Root { get; } = root;

    public int Index { get; } = index;

    public Code Table { get; } = table;

    public List<EntitySymbol> Kinds { get; } = [.. root.Family];

    public bool IsMortal { get; init; }

    public bool IsPooled { get; init; }

    /// <summary>Whether rows can be inside an aggregate.</summary>
    public bool IsMergeable { get; init; }

    public Code State => Table.Dot("State");

    public Code Count => Table.Dot("Count");

    public Code? Dying { get; set; }

    public int KindOf(EntitySymbol type) => Kinds.IndexOf(type);

    public int LastKindOf(EntitySymbol type) => KindOf(type) + type.Family.Count() - 1;

    /// <summary>Null if every row is of that type.</summary>
    public Code? IsOfType(Code row, EntitySymbol type) =>
        type == Root ? null : Table.Call("IsKind", row, KindOf(type), LastKindOf(type));

    /// <summary>Null if every row is.</summary>
    public Code? IsAlive(Code row, bool orMerged = false) =>
        IsMortal || (IsMergeable && !orMerged)
            ? State[row].Is(orMerged ? "<=" : "==", Code.Name(orMerged ? "RowState.Merged" : "RowState.Alive"))
            : null;

    /// <summary>For a row that may be -1.</summary>
    public Code Exists(Code row) => IsMortal ? Table.Call("Exists", row) : row.Is(">=", 0);

    public Code IdOf(Code row) => IsMortal ? Table.Call("IdOf", row) : row + 1L;

    public Code RowOf(Code id) =>
        IsMortal ? Table.Call("Find", id) : id is ConstantCode ? Table.Call("Find", id) : id.As("int") - 1;
}

/// <summary>The column of a field, or of a body's position.</summary>
internal sealed record ColumnLayout(Symbol Symbol, TableLayout Owner, Code Column, bool IsBuffered)
{
    /// <summary>What merged members had before <c>restore</c> first wrote to them, if it does.</summary>
    public Code? Saved { get; init; }

    public Code Values => Column.Dot("Values");

    public Code Pending => IsBuffered ? Column.Dot("Pending") : Values;

    /// <summary>A position always does: its indexes must learn of the change.</summary>
    public bool NeedsCommit => IsBuffered || Symbol is BodySymbol;
}
