using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Text;
using static ModelDsl.Compiler.Syntax.MarsParser;

namespace ModelDsl.Compiler.Syntax;

/// <summary>
/// Turns the parse tree into the syntax tree, and checks what the grammar leaves open for the sake of good messages.
/// </summary>
internal sealed partial class TreeBuilder(
    List<Token> tokens, IReadOnlyDictionary<ParserRuleContext, SyntaxErrorException> failures, SyntaxReporter reporter)
{
    private int _depth;
    private bool _isTooDeep;

    public SyntaxTree Build(FileContext file)
    {
        var lines = file.declarationLine();
        var modelLines = lines.Where(line => FirstToken(line).Type == MODEL).ToList();
        foreach (var misplaced in modelLines.Where(line => line != lines[0]))
        {
            reporter.Report(SyntaxDiagnostics.MisplacedModelLine(SpanOfLine(misplaced)));
        }

        var model = modelLines.FirstOrDefault();
        var name = model is not null && tokens[model.Start.TokenIndex + 2] is { IsName: true } word ? word.ToName() : null;
        var declarations = Items(lines.Except(modelLines), line => Declaration(line.declaration()));
        if (model is null)
        {
            reporter.Report(SyntaxDiagnostics.MissingModelLine(tokens.At(1).Span));
        }

        return new(tokens[0].Span.File, name, model is null ? null : FirstToken(model).Doc, declarations, reporter.InOrder());
    }

    private List<DeclarationSyntax> Items<TLine>(IEnumerable<TLine> lines, Func<TLine, DeclarationSyntax> build)
        where TLine : ParserRuleContext =>
        [.. lines.Select(line => (IsBroken(line) ? BrokenDeclaration(line) : build(line)) with { Doc = FirstToken(line).Doc })];

    private ErrorDeclarationSyntax BrokenDeclaration(ParserRuleContext line)
    {
        var index = line.Start.TokenIndex + 1;
        index += tokens[index].Type == EXTERN && tokens[index + 1].Type == FN ? 1 : 0;
        var (first, second) = (tokens[index], tokens.At(index + 1));
        var name = first.Type switch
        {
            ON or TIME or INIT or HIERARCHY or CONSISTENCY or CELL or NODE or EDGE => null,
            _ when !first.IsName && !first.IsReserved => null,
            NAME when line is MemberLineContext && Hints.ForKeyword(LineKind.Of(line), first) is null => first,
            _ when second.IsName || second.IsReserved => second,
            _ => first.Type == NAME || second.Type is COLON or ASSIGN ? first : null,
        };
        var hasKeyword = first != name && (first.IsKeyword || first.Type == LET);
        return new(SpanOfLine(line), hasKeyword ? first.Text : null, name?.ToName());
    }

    private bool IsBroken(ParserRuleContext line) => failures.ContainsKey(line);

    private IEnumerable<TLine> Whole<TLine>(IEnumerable<TLine> lines)
        where TLine : ParserRuleContext => lines.Where(line => !IsBroken(line));

    /// <summary>The token after the LINE or the comma.</summary>
    private Token FirstToken(ParserRuleContext line) => tokens[line.Start.TokenIndex + 1];

    private SourceSpan SpanOfLine(ParserRuleContext line) =>
        line.Stop.TokenIndex > line.Start.TokenIndex ? FirstToken(line).Span.To(Span(line.Stop)) : Span(line.Start);

    /// <summary>The first of some clauses that may be given only once.</summary>
    private TClause? Single<TClause>(IEnumerable<TClause> clauses)
        where TClause : ParserRuleContext
    {
        TClause? first = null;
        foreach (var clause in clauses)
        {
            if (first is not null)
            {
                reporter.Report(SyntaxDiagnostics.RepeatedClause(Span(clause.Start), Span(first.Start)));
            }

            first ??= clause;
        }

        return first;
    }

    /// <summary>Builds one level further down, unless that makes the tree too deep for the stages that walk it.</summary>
    private TNode Nested<TContext, TNode>(TContext context, Func<TContext, TNode> build, Func<SourceSpan, TNode> error)
        where TContext : ParserRuleContext
    {
        if (_depth == SyntaxLimits.TreeDepth)
        {
            if (!_isTooDeep)
            {
                reporter.Report(SyntaxDiagnostics.TooDeep(Span(context.Start)));
            }

            _isTooDeep = true;
            return error(Span(context));
        }

        _depth++;
        var node = build(context);
        _depth--;
        _isTooDeep &= _depth > 0;
        return node;
    }

    private static SourceSpan Span(IToken token) => ((Token)token).Span;

    private static SourceSpan Span(ParserRuleContext context) => Span(context.Start).To(Span(context.Stop));

    private static NameSyntax Name(NameContext name) => ((Token)name.Start).ToName();

    private static NameSyntax? OptionalName(NameContext? name) => name is null ? null : Name(name);

    private static List<NameSyntax> Names(IEnumerable<NamesContext?> lists) =>
        [.. lists.SelectMany(list => list?.name() ?? []).Select(Name)];

    private static TextLiteralSyntax Text(ITerminalNode text) => new(Span(text.Symbol), ((Token)text.Symbol).Value!);

    private static TextLiteralSyntax? OptionalText(ITerminalNode? text) => text is null ? null : Text(text);
}
