using System.Collections;
using System.Globalization;
using System.Reflection;
using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Tests.Syntax;

/// <summary>Parses snippets, and walks trees by reflection so that no kind of node can be overlooked.</summary>
internal static class Parsing
{
    public static string[] SamplePaths { get; } =
        [.. Directory.GetFiles(Checkout.PathTo("samples"), "*.mars", SearchOption.AllDirectories).Order(StringComparer.Ordinal)];

    public static SyntaxTree Parse(string text) => SyntaxTree.Parse(new SourceFile("m.mars", text));

    public static SyntaxTree ParseValid(string text)
    {
        var tree = Parse(text);
        Assert.True(tree.Diagnostics.Count == 0, DiagnosticRenderer.Render(tree.Diagnostics));
        AssertSpansNest(tree);
        return tree;
    }

    public static IReadOnlyList<DeclarationSyntax> Declarations(string text) => ParseValid($"model M\n{text}").Declarations;

    public static IReadOnlyList<StatementSyntax> Statements(string text) =>
        ((RuleSyntax)Declarations($"on tick {{\n{text}\n}}").Single()).Body.Statements;

    public static ExpressionSyntax Expression(string text) => ((ConstantSyntax)Declarations($"let x = {text}").Single()).Value;

    public static IEnumerable<SyntaxNode> Children(SyntaxNode node) =>
        Parts(node).SelectMany(part => part.Value is IList list ? list.Cast<object>() : [part.Value]).OfType<SyntaxNode>();

    public static IEnumerable<SyntaxNode> Descendants(SyntaxNode node) => [node, .. Children(node).SelectMany(Descendants)];

    public static void AssertSpansNest(SyntaxTree tree)
    {
        var whole = new SourceSpan(tree.File, 0, tree.File.Text.Length);
        foreach (var diagnostic in tree.Diagnostics)
        {
            AssertInside(whole, diagnostic.Span);
        }

        var pending = new Stack<(SourceSpan Outer, SyntaxNode Node)>(tree.Declarations.Select(node => (whole, (SyntaxNode)node)));
        while (pending.TryPop(out var next))
        {
            AssertInside(next.Outer, next.Node.Span);
            foreach (var child in Children(next.Node))
            {
                pending.Push((next.Node.Span, child));
            }
        }
    }

    /// <summary>A tree on one line, without spans and without the parts that are absent, empty or false.</summary>
    public static string Shape(object? value) => value switch
    {
        NameSyntax name => name.Text,
        NameExpressionSyntax name => name.Name.Text,
        IntegerLiteralSyntax number => Shape(number.Value),
        TextLiteralSyntax text => $"'{text.Value}'",
        NamedTypeSyntax { Arguments.Count: 0 } type => type.Name.Text,
        ArgumentSyntax { Name: null } argument => Shape(argument.Value),
        UnitSyntax unit =>
            $"<{string.Join(' ', unit.Factors.Select(f => f.Name.Text + (f.Exponent == 1 ? "" : Shape(f.Exponent))))}>",
        QuantityLiteralSyntax quantity => Shape(quantity.Value) + Shape(quantity.Unit),
        BinarySyntax binary => $"({Shape(binary.Left)} {binary.Operator} {Shape(binary.Right)})",
        BlockSyntax block => $"{{{string.Join("; ", block.Statements.Select(Shape))}}}",
        SyntaxNode node => $"{node.GetType().Name[..^"Syntax".Length]}({string.Join(' ', Parts(node).Select(ShapeOfPart))})",
        IEnumerable<SyntaxNode> nodes => $"[{string.Join(", ", nodes.Select(Shape))}]",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private static string ShapeOfPart((ParameterInfo Parameter, object Value) part)
    {
        var isOptional = new NullabilityInfoContext().Create(part.Parameter).ReadState == NullabilityState.Nullable;
        return part.Value is true ? part.Parameter.Name! : (isOptional ? $"{part.Parameter.Name}=" : "") + Shape(part.Value);
    }

    private static IEnumerable<(ParameterInfo Parameter, object Value)> Parts(SyntaxNode node) =>
        from parameter in node.GetType().GetConstructors()[0].GetParameters()
        let value = node.GetType().GetProperty(parameter.Name!)!.GetValue(node)
        where value is not (null or false or SourceSpan or IList { Count: 0 })
        select (parameter, value);

    private static void AssertInside(SourceSpan outer, SourceSpan inner)
    {
        if (inner.Length < 0 || inner.Start < outer.Start || inner.End > outer.End)
        {
            Assert.Fail($"{inner.Start}..{inner.End} lies outside {outer.Start}..{outer.End} in:\n{outer.File.Text}");
        }
    }
}
