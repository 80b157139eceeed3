using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace ModelDsl.Generators.PartialClasses;

/// <summary>What one method, accessor or initializer does and calls, with its lambdas and local functions.</summary>
internal sealed class CodeSummary
{
    private readonly Dictionary<ISymbol, Slots> _variables = new(SymbolEqualityComparer.Default);

    public CodeSummary(ISymbol owner, ImmutableArray<IOperation> blocks)
    {
        Owner = ModelSymbols.Definition(owner);
        var operations = blocks.SelectMany(block => block.DescendantsAndSelf()).Where(IsRun).ToList();
        FindVariables(owner, operations);
        operations.ForEach(Read);
    }

    public ISymbol Owner { get; }

    public List<Use> Uses { get; } = [];

    public List<Call> Calls { get; } = [];

    private static bool IsRun(IOperation operation) => operation.Parent is not INameOfOperation;

    private static ISymbol? MemberOf(IOperation? operation) => operation switch
    {
        IMemberReferenceOperation reference => reference.Member,
        IInvocationOperation invocation => invocation.TargetMethod,
        IObjectCreationOperation creation => creation.Constructor,
        _ => null,
    };

    private static IOperation? ReceiverOf(IOperation operation) => operation switch
    {
        IMemberReferenceOperation reference => reference.Instance,
        IInvocationOperation invocation => invocation.Instance,
        IArrayElementReferenceOperation element => element.ArrayReference,
        _ => null,
    };

    private static ISymbol? VariableOf(IOperation? operation) =>
        (operation as ILocalReferenceOperation)?.Local ?? (ISymbol?)(operation as IParameterReferenceOperation)?.Parameter;

    private static bool IsWritten(IOperation operation) => operation.Parent switch
    {
        IAssignmentOperation assignment => assignment.Target == operation,
        IIncrementOrDecrementOperation => true,
        IArgumentOperation argument => argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out,
        ITupleOperation tuple => IsWritten(tuple),
        _ => false,
    };

    // Only a variable that is never assigned again is known to hold what it started with.
    private void FindVariables(ISymbol owner, List<IOperation> operations)
    {
        var assigned = operations.Where(IsWritten).Select(VariableOf).ToImmutableHashSet(SymbolEqualityComparer.Default);
        foreach (var parameter in (owner as IMethodSymbol)?.Parameters.Where(parameter => !assigned.Contains(parameter)) ?? [])
        {
            _variables[parameter] = Slots.At(parameter.Ordinal + 1);
        }

        foreach (var local in operations.OfType<IVariableDeclaratorOperation>().Where(local => !assigned.Contains(local.Symbol)))
        {
            _variables[local.Symbol] = SlotOf(local.Initializer?.Value);
        }

        foreach (var pattern in operations.OfType<IDeclarationPatternOperation>())
        {
            if (pattern is { DeclaredSymbol: { } local, Parent: IIsPatternOperation test } && !assigned.Contains(local))
            {
                _variables[local] = SlotOf(test.Value);
            }
        }
    }

    private Slots SlotOf(IOperation? value) => value switch
    {
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => Slots.This,
        IConversionOperation conversion => SlotOf(conversion.Operand),
        _ => VariableOf(value) is { } variable && _variables.TryGetValue(variable, out var slot) ? slot : default,
    };

    private void Read(IOperation operation)
    {
        var (member, receiver, isWritten) = (MemberOf(operation), ReceiverOf(operation), IsWritten(operation));
        if (member is not null && KnownMembers.KindOf(member) is { } kind)
        {
            // A chain such as Random.Shared.Next() is one fault.
            if (MemberOf(receiver) is not { } inner || KnownMembers.KindOf(inner) != kind)
            {
                Uses.Add(new Use(kind, member, operation.Syntax.GetLocation()));
            }
        }
        else if (isWritten && member is IPropertySymbol field && ModelSymbols.IsModelField(field))
        {
            Uses.Add(new Use(UseKind.Write, field, operation.Syntax.GetLocation(), SlotOf(receiver)));
        }
        else if (isWritten || (operation is IInvocationOperation call && KnownMembers.Mutates(call.TargetMethod)))
        {
            NoteStaticWrite(operation);
        }

        if (member is IPropertySymbol property)
        {
            var isOnlyWritten = isWritten && operation.Parent is ISimpleAssignmentOperation or ITupleOperation;
            NoteCall(isOnlyWritten ? null : property.GetMethod, operation);
            NoteCall(isWritten ? property.SetMethod : null, operation);
        }

        NoteCall(member, operation);
    }

    private void NoteStaticWrite(IOperation operation)
    {
        var root = operation;
        while (ReceiverOf(root) is { } receiver)
        {
            root = receiver;
        }

        if (root is IMemberReferenceOperation { Member: { IsStatic: true } member }
            && Owner is not IMethodSymbol { MethodKind: MethodKind.StaticConstructor })
        {
            Uses.Add(new Use(UseKind.StaticWrite, member, operation.Syntax.GetLocation()));
        }
    }

    // A field or property counts as called too, because its initializer decides what it holds.
    private void NoteCall(ISymbol? target, IOperation operation)
    {
        if (target is null || !target.Locations.Any(location => location.IsInSource))
        {
            return;
        }

        var arguments = operation.ChildOperations.OfType<IArgumentOperation>().OrderBy(argument => argument.Parameter?.Ordinal);
        Calls.Add(new Call(
            ModelSymbols.Definition(target),
            [SlotOf(ReceiverOf(operation)), .. arguments.Select(argument => SlotOf(argument.Value))]));
    }
}
