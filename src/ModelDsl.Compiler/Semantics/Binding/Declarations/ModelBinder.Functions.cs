using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// Functions, actions and rules.
internal sealed partial class ModelBinder
{
    private const int LargestInlinedCode = 2_000;

    private readonly Dictionary<Symbol, DefaultValue> _defaults = [];

    public bool HasDefaultArgument(Symbol parameter) => _defaults.ContainsKey(parameter);

    /// <summary>The default of a function's or an event's parameter, if it has one.</summary>
    public BoundExpression? DefaultArgument(Symbol parameter, SourceSpan use) =>
        !_defaults.TryGetValue(parameter, out var found) ? null
            : Resolver.Resolve(found, use) ? found.Value
            : new BoundError(use);

    /// <summary>Code that is copied to each use could otherwise grow without bound in size or depth.</summary>
    private BoundExpression Inlinable(BoundExpression value)
    {
        List<BoundNode> layer = [value];
        for (var (depth, size) = (0, 0); depth < SyntaxLimits.TreeDepth && size < LargestInlinedCode; depth++)
        {
            size += layer.Count;
            layer = [.. layer.SelectMany(BoundTree.Children)];
            if (layer.Count == 0)
            {
                return value;
            }
        }

        Report(NameDiagnostics.TooDeep(value.Span));
        return new BoundError(value.Span);
    }

    private void DeclareDefault(ParameterSyntax syntax, Symbol parameter, Func<MarsType> type)
    {
        if (syntax.Default is { } written)
        {
            var value = _defaults[parameter] = new DefaultValue(parameter.Name, parameter.Span);
            Resolver.Defer(value, () => value.Value = Inlinable(
                new CodeBinder(this).BindAs(written, Resolver.Resolve(parameter, parameter.Span) ? type() : MarsType.Error)));
        }
    }

    private void DeclareFunction(FunctionSyntax syntax, FunctionKind kind, EntitySymbol owner, BodySymbol? body)
    {
        var isFree = owner == Model.Entity && kind is FunctionKind.Function or FunctionKind.Extern;
        var function = new FunctionSymbol(syntax.Name.Text, syntax.Name.Span, kind, isFree ? null : owner) { Body = body };
        var replaced = owner.Base is null ? null : FindMember(owner.Base, function.Name) as FunctionSymbol;
        if (!(replaced is null ? AddMember(owner, function, syntax.Doc) : Add(MembersOf(owner), function, syntax.Doc)))
        {
            return;
        }

        (isFree ? Model.Functions : owner.Functions).Add(function);
        if (replaced is not null)
        {
            replaced.Replacements.Add(function);
            function.Body ??= replaced.Body;
            _codeSteps.Add(() => CheckReplacement(function, replaced));
        }

        if (kind == FunctionKind.CollectedAction)
        {
            var name = $"{owner.Name}{char.ToUpperInvariant(function.Name[0])}{function.Name.Substring(1)}Call";
            Model.Entities.Add(function.Calls = new EntitySymbol(name, function.Span, EntityKind.Call));
        }

        Resolver.Defer(function, () => CompleteSignature(function, syntax, replaced));
        _codeSteps.Add(() => function.Block ??= CodeOf(function).BindFunction(syntax));
    }

    private CodeBinder CodeOf(FunctionSymbol function) => new(this, function.Owner, function.Body) { Function = function };

    private void CompleteSignature(FunctionSymbol function, FunctionSyntax syntax, FunctionSymbol? replaced)
    {
        var names = new Dictionary<string, LocalSymbol>();
        foreach (var written in syntax.Parameters)
        {
            var parameter = new LocalSymbol(written.Name.Text, written.Name.Span, BindType(written.Type));
            Add(names, parameter, null);
            function.Parameters.Add(parameter);
            DeclareDefault(written, parameter, () => parameter.Type);
        }

        if (function.Calls is { } calls)
        {
            DeclareCallFields(function, calls);
        }

        if (syntax.ResultType is not null)
        {
            function.Result = BindType(syntax.ResultType);
        }
        else if (replaced is not null && !function.IsAction)
        {
            function.Result = Resolver.Resolve(replaced, function.Span) ? replaced.Result : MarsType.Error;
        }
        else if (!function.IsAction)
        {
            CodeOf(function).InferResult(syntax);
        }
    }

    private void DeclareCallFields(FunctionSymbol action, EntitySymbol calls)
    {
        calls.Fields.Add(new FieldSymbol("target", action.Span, calls) { Type = new EntityType(action.Owner!) });
        foreach (var parameter in action.Parameters)
        {
            calls.Fields.Add(new FieldSymbol(parameter.Name, parameter.Span, calls) { Type = parameter.Type });
            if (parameter.Name == "target")
            {
                Report(NameDiagnostics.BuiltInName(parameter.Span, parameter.Name, "part of every collected call"));
            }
        }

        calls.Fields.ForEach(field => MembersOf(calls)[field.Name] = field);
    }

    private void CheckReplacement(FunctionSymbol function, FunctionSymbol replaced)
    {
        static List<MarsType> Signature(FunctionSymbol symbol) =>
            [symbol.Result, .. symbol.Parameters.Select(parameter => parameter.Type)];
        var (own, original) = (Signature(function), Signature(replaced));
        var kindFits = function.IsAction == replaced.IsAction && function.Calls is null && replaced.Calls is null;
        if (!kindFits || !(own.SequenceEqual(original) || own.Concat(original).Contains(MarsType.Error)))
        {
            Report(NameDiagnostics.BadReplacement(function.Span, function.Name, replaced.Owner!.Name, replaced.Span));
        }
    }

    private void DeclareRule(RuleSyntax syntax, EntitySymbol owner, BodySymbol? body)
    {
        var trigger = syntax.Trigger.Kind switch
        {
            TriggerKind.Create => Trigger.Create,
            TriggerKind.Tick => Trigger.Tick,
            TriggerKind.Every => Trigger.Every,
            TriggerKind.Monthly => Trigger.Monthly,
            TriggerKind.Yearly => Trigger.Yearly,
            TriggerKind.Perceive => Trigger.Perceive,
            TriggerKind.Decide => Trigger.Decide,
            _ => Trigger.React,
        };
        var rule = new RuleSymbol(syntax.Trigger.Span, owner, trigger) { Body = body, InTurn = syntax.InTurn, Doc = syntax.Doc };
        var heading = $"'on {trigger.Word()}'";
        if (trigger is Trigger.Perceive or Trigger.Decide && owner.Kind != EntityKind.Agent)
        {
            Report(NameDiagnostics.MisplacedMember(
                rule.Span, heading, owner.Described(), "Only agents perceive and decide. Use 'on tick'."));
        }
        else if (trigger == Trigger.Decide && body is { IsImplicit: false })
        {
            Report(NameDiagnostics.MisplacedMember(
                rule.Span, heading, "a body", "An agent decides once for all its bodies. Move the rule out."));
        }
        else if (rule.InTurn && trigger is Trigger.Create or Trigger.React or Trigger.Perceive or Trigger.Decide)
        {
            Report(NameDiagnostics.MisplacedMember(
                rule.Span, "'in turn'", heading, "Only rules that run at a period or date take turns."));
        }

        if (syntax.Trigger.Argument is { } argument)
        {
            _codeSteps.Add(() => BindTrigger(rule, argument));
        }

        AddRule(rule, syntax.Body);
    }

    private void AddRule(RuleSymbol rule, BlockSyntax block)
    {
        rule.Owner.Rules.Add(rule);
        Model.Rules.Add(rule);
        _codeSteps.Add(() => rule.Block = new CodeBinder(this, rule.Owner, rule.Body) { Rule = rule }.BindBlock(block));
    }

    private sealed class DefaultValue(string name, SourceSpan span) : Symbol(name, span)
    {
        public BoundExpression Value { get; set; } = new BoundError(span);
    }
}
