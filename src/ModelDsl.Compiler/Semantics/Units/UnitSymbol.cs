using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

/// <summary>A unit that the model declares.</summary>
internal sealed class UnitSymbol(string name, SourceSpan span) : Symbol(name, span)
{
    /// <summary>Null if its declaration is faulty.</summary>
    public Unit? Unit { get; set; }
}
