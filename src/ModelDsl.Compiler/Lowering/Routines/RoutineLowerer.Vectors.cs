using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

internal sealed partial class RoutineLowerer
{
    public Code ValueOrGoTo(BoundExpression expression, Label absent) => WithAbsence(absent, () => Value(expression));
}
