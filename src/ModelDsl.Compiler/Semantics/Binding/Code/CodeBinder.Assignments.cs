using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;

namespace ModelDsl.Compiler.Semantics;

// Assignments, and what can be assigned.
internal sealed partial class CodeBinder
{
    private BoundStatement? BindAssignment(AssignmentSyntax syntax)
    {
        var target = Bind(syntax.Target);
        var component = target as BoundIntrinsic is { Operation: Intrinsic.VectorX or Intrinsic.VectorY } part ? part : null;
        if (!IsAssignable(component?.Arguments[0] ?? target))
        {
            BindAs(syntax.Value, MarsType.Error);
            return null;
        }

        var assignment = syntax.Operator is { } written
            ? BindCompound(syntax, target, new Operation(syntax.Span, OperatorOf(written), syntax.OperatorSpan))
            : new BoundAssignment(syntax.Span, target, null, BindAs(syntax.Value, target.Type));
        return component is null || assignment is null ? assignment : AssignComponent(assignment, component);
    }

    private BoundAssignment? BindCompound(AssignmentSyntax syntax, BoundExpression target, Operation operation)
    {
        var (left, value) = (Open(target), Open(Bind(syntax.Value)));
        if (operation.Kind == BinaryOperator.Divide && left.Type == MarsType.Int)
        {
            Fail(TypeDiagnostics.Mismatch(
                target.Span,
                "a whole number",
                "a number that can hold fractions",
                "Start it as '0.0' or declare it ': real', or write 'x = x div n'."));
            return null;
        }

        // The target keeps its type, so it is the value that has to fit.
        if (left.Type.UnitOf() is not null && value.Type.UnitOf() is not null)
        {
            var isScaling = operation.Kind is BinaryOperator.Multiply or BinaryOperator.Divide && left.Type != MarsType.Int;
            value = Convert(value, isScaling ? MarsType.Real : left.Type);
        }

        return Convert(Arithmetic(operation, left, value), target.Type) is BoundBinary result
            ? new BoundAssignment(syntax.Span, target, operation.Kind, result.Right)
            : null;
    }

    /// <summary>Turns a write to <c>v.x</c> into one to <c>v</c>. A sum stays a sum, so that it can be an influence.</summary>
    private BoundStatement? AssignComponent(BoundAssignment assignment, BoundIntrinsic component)
    {
        var (span, vector, isX) = (component.Span, component.Arguments[0], component.Operation == Intrinsic.VectorX);
        BoundAssignment Whole(BinaryOperator? operation, BoundExpression changed, BoundExpression other) => new(
            assignment.Span,
            vector,
            operation,
            new BoundIntrinsic(span, vector.Type, Intrinsic.Vector, isX ? [changed, other] : [other, changed]));

        if (assignment.Operator is BinaryOperator.Add or BinaryOperator.Subtract && vector is not BoundPosition)
        {
            return Whole(assignment.Operator, assignment.Value, new BoundLiteral(span, component.Type, 0.0));
        }

        if (!IsRepeatable(vector))
        {
            return Reject(NameDiagnostics.NotAssignable(span, "Give its owner a name with 'let' first."));
        }

        var value = assignment.Operator is { } applied
            ? new BoundBinary(assignment.Span, component.Type, applied, component, assignment.Value)
            : assignment.Value;
        return Whole(null, value, component with { Operation = isX ? Intrinsic.VectorY : Intrinsic.VectorX });
    }

    /// <summary>Whether evaluating it twice repeats no draw, call or search.</summary>
    private static bool IsRepeatable(BoundExpression value) =>
        !value.Descendants().Any(node => node is BoundCall or BoundCreate or BoundSchedule or BoundReduction or BoundIntrinsic);

    /// <summary>If it is not, that is reported.</summary>
    private bool IsAssignable(BoundExpression target)
    {
        while (target is BoundIndex item)
        {
            target = item.Collection;
        }

        var span = target.Span;
        var problem = target switch
        {
            _ when target.IsFaulty() => null,
            BoundLocal { Local.IsMutable: true } => null,
            BoundLocal { Local: var local } when Function?.Parameters.Contains(local) == true =>
                NameDiagnostics.NotAssignable(span, $"It is a parameter. Work on a copy: 'var copy = {local.Name}'."),
            BoundLocal => NameDiagnostics.NotAssignable(span, "Only a local that is declared with 'var' can change."),
            BoundParameter => NameDiagnostics.NotAssignable(
                span, "It stays the same for a whole run. Declare it with 'var' if it should change."),
            BoundField { Field.Owner.Kind: EntityKind.Event or EntityKind.Call } =>
                NameDiagnostics.NotAssignable(span, "The values of an event or call are fixed when it is made."),
            BoundField { Field: { IsImplied: true } field } when !model.IsCapacity(field) => NameDiagnostics.NotAssignable(
                span, model.IsTimer(field) ? "Use 'start' or 'cancel' for a timer." : "The simulation keeps it up to date."),
            BoundField => null,
            BoundPosition { Place.Body: not null } when SetsPositions => null,
            BoundPosition { Place.Body: not null } or BoundCellAt or BoundIntrinsic { Arguments: [BoundCellAt] }
                when !SetsPositions => SpaceDiagnostics.PositionAssigned(span),
            BoundUnwrap =>
                NameDiagnostics.NotAssignable(span, "It may be none. Declare it without '?': a collection can be empty."),
            _ => NameDiagnostics.NotAssignable(span, "Only fields, variables and the items of their collections can change."),
        };
        if (problem is not null)
        {
            model.Report(problem);
        }

        return problem is null && !target.IsFaulty();
    }
}
