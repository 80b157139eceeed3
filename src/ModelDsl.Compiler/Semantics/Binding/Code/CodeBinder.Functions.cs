using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;

namespace ModelDsl.Compiler.Semantics;

// The bodies and results of functions.
internal sealed partial class CodeBinder
{
    // Collects the returned values while the result type is being worked out.
    private List<ReturnedValue>? _returned;

    public BoundBlock? BindFunction(FunctionSyntax syntax)
    {
        DeclareParameters();
        if (syntax.Value is not null)
        {
            return BlockOf(Function!.Result == MarsType.Nothing ? BindAny(syntax.Value) : BindAs(syntax.Value, Function.Result));
        }

        if (syntax.Body is not null && Function!.Result != MarsType.Nothing && Function.Result != MarsType.Error
            && ControlFlow.CanComplete(syntax.Body))
        {
            model.Report(NameDiagnostics.MissingReturn(Function.Span, Function.Name));
        }

        return syntax.Body is null ? null : BindBlock(syntax.Body);
    }

    /// <summary>Sets the function's result type. A block is bound again later, when its returns can be converted.</summary>
    public void InferResult(FunctionSyntax syntax)
    {
        DeclareParameters();
        if (syntax.Value is not null)
        {
            var value = BindAny(syntax.Value);
            value = value is BoundCall or BoundIntrinsic ? value : AsValue(value);
            Function!.Result = value.Type;
            Function.Block = BlockOf(value);
        }
        else if (syntax.Body is not null
            && ControlFlow.Statements(syntax.Body).Any(statement => statement is ReturnSyntax { Value: not null }))
        {
            _returned = [];
            BindBlock(syntax.Body);
            var typed = _returned.Select(returned => returned.Value).OfType<BoundExpression>().ToArray();
            var type = typed.Length > 0 ? Alike(typed)[0].Type : null;
            type ??= _returned.Count == 0
                ? MarsType.Error
                : Fail(TypeDiagnostics.UnknownType(_returned[0].Syntax.Span, $"fn {Function!.Name}(…): Type")).Type;
            Function!.Result = _returned.Exists(returned => returned.Syntax is NoneSyntax) ? type.Optional() : type;
        }
        else if (syntax.Body is not null
            && ControlFlow.Statements(syntax.Body).Any(statement => statement is ErrorStatementSyntax))
        {
            Function!.Result = MarsType.Error;
        }
    }

    private void DeclareParameters() => Function!.Parameters.ForEach(parameter => _scopes[^1][parameter.Name] = parameter);

    private BoundBlock BlockOf(BoundExpression value) =>
        new(
            value.Span,
            Function!.Result != MarsType.Nothing ? [new BoundReturn(value.Span, value)]
                : Evaluate(value) is { } effect ? [effect]
                : []);

    private BoundStatement? BindReturn(ReturnSyntax syntax)
    {
        if (_returned is not null)
        {
            if (syntax.Value is { } written)
            {
                _returned.Add(new ReturnedValue(written, DependenceOnContext(written) > 1 ? null : Bind(written)));
            }

            return null;
        }

        var result = Function?.Result ?? MarsType.Nothing;
        return (syntax.Value, result == MarsType.Nothing) switch
        {
            (null, false) when result != MarsType.Error => Reject(NameDiagnostics.BareReturn(syntax.Span, Function!.Name)),
            (null, _) => new BoundReturn(syntax.Span, null),
            (ErrorExpressionSyntax, _) => null,
            ({ } value, true) => Reject(NameDiagnostics.UnexpectedResult(value.Span)),
            ({ } value, false) => new BoundReturn(syntax.Span, BindAs(value, result)),
        };
    }

    /// <param name="Value">Null for <c>none</c> and <c>[]</c>, which take their type from the others.</param>
    private sealed record ReturnedValue(ExpressionSyntax Syntax, BoundExpression? Value);
}
