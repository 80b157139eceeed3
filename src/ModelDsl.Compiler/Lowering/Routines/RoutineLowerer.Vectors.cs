using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

internal sealed partial class RoutineLowerer
{
    public Code Vectorise(RuleSymbol rule, Code first, Code last) => rule.Owner == selfType ? first : last;
}
