using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

/// <summary>
/// Makes the typed model from the files of one model. It declares every name, then completes types on demand, then binds
/// the code with a <see cref="CodeBinder"/>, and last checks what needs the whole.
/// </summary>
internal sealed partial class ModelBinder
{
    private readonly List<DeclarationSyntax> _declarations;
    private readonly bool _hasSyntaxErrors;
    private readonly Dictionary<string, Symbol> _globals = [];
    private readonly HashSet<string> _brokenNames = [];
    private readonly List<Action> _memberSteps = [];
    private readonly List<Action> _codeSteps = [];

    public ModelBinder(ModelSymbol model, IReadOnlyList<SyntaxTree> trees)
    {
        Model = model;
        Resolver = new Resolver(Report);
        _declarations = [.. trees.SelectMany(tree => tree.Declarations)];
        _hasSyntaxErrors = trees.Any(tree => tree.Diagnostics.Any(found => found.IsError));
    }

    public ModelSymbol Model { get; }

    public BindingLog Log { get; set; } = new();

    public Resolver Resolver { get; }

    public UnitAlgebra Units { get; } = new();

    public ConstantEvaluator Constants { get; } = ConstantEvaluator.ForEveryRun();

    public IEnumerable<Symbol> Globals => _globals.Values;

    /// <summary>Whether something may be missing from the model only because of a fault that has been reported.</summary>
    public bool IsFaulty => _hasSyntaxErrors || Log.HasErrors;

    public void Bind()
    {
        Model.Entities.Add(Model.Entity);
        _declarations.ForEach(Declare);
        LinkTypes();
        _memberSteps.ForEach(step => step());
        DeclareTypeMembers();
        DeclareProcessMembers();
        BindTime();
        Resolver.ResolveAll();
        _codeSteps.ForEach(step => step());
        InheritEventClauses();
        BindScenarios();
        BindConsistency();
        WriteProcesses();
        CheckClock();
        PutInOrder();
        CheckRanges();
        BindExperiments();
    }

    public void Report(Diagnostic diagnostic) => Log.Report(diagnostic);

    public T Refer<T>(NameSyntax name, T symbol)
        where T : Symbol
    {
        Log.References[name.Span] = symbol;
        return symbol;
    }

    public Symbol? FindGlobal(string name) => _globals.TryGetValue(name, out var symbol) ? symbol : null;

    /// <summary>Whether the name's declaration could not be read, so that its uses stay silent.</summary>
    public bool IsBroken(string name) => _brokenNames.Contains(name);

    /// <summary>The top-level symbol of this name if it is of the wanted kind; otherwise null, after a report.</summary>
    public T? Lookup<T>(NameSyntax name, string what, Func<T, bool>? fits = null, string? otherwise = null)
        where T : Symbol
    {
        bool Fits(Symbol symbol) => symbol is T typed && fits?.Invoke(typed) != false;
        About(name)?.Offer(Globals.Where(Fits).Select(Choice.Of));
        var found = FindGlobal(name.Text);
        if (found is not null && Fits(found))
        {
            return Refer(name, (T)found);
        }

        if (found is not null && !IsBroken(name.Text))
        {
            var article = "aeiou".Contains(what[0]) ? "an" : "a";
            Report(NameDiagnostics.WrongKind(name.Span, name.Text, found.Described(), $"{article} {what}"));
        }
        else
        {
            ReportUnknown(name, what, Globals.Where(Fits).Select(symbol => symbol.Name), otherwise);
        }

        return null;
    }

    public void ReportUnknown(NameSyntax name, string what, IEnumerable<string> candidates, string? otherwise = null)
    {
        About(name)?.Offer(candidates.Select(word => new Choice(word, ChoiceKind.Word)));
        if (!IsBroken(name.Text) && !Log.IsFull)
        {
            Report(NameDiagnostics.Unknown(name.Span, what, name.Text, Spelling.DidYouMean(name.Text, candidates) ?? otherwise));
        }
    }

    private T? Lookup<T>(Dictionary<string, T> names, NameSyntax name, string what)
        where T : Symbol
    {
        About(name)?.Offer(names.Values.Select(ChoiceOf));
        if (names.TryGetValue(name.Text, out var symbol))
        {
            return Refer(name, symbol);
        }

        ReportUnknown(name, what, names.Keys);
        return null;
    }

    private bool Add<T>(Dictionary<string, T> names, T symbol, string? doc)
        where T : Symbol
    {
        if (names.TryGetValue(symbol.Name, out var first))
        {
            Report(NameDiagnostics.DuplicateDeclaration(symbol.Span, symbol.Name, first.Span));

            // Uses may mean the second one, which is left out.
            _brokenNames.Add(symbol.Name);
            return false;
        }

        symbol.Doc = doc;
        names[symbol.Name] = symbol;
        Log.References[symbol.Span] = symbol;
        return true;
    }

    /// <summary>The first declaration of a kind that a model has once.</summary>
    private T? Single<T>(string keyword)
        where T : DeclarationSyntax
    {
        var all = _declarations.OfType<T>().ToList();
        foreach (var extra in all.Skip(1))
        {
            Report(NameDiagnostics.DuplicateDeclaration(Keyword(extra, keyword), keyword, all[0].Span, "A model has only one."));
        }

        return all.FirstOrDefault();
    }

    private static SourceSpan Keyword(SyntaxNode node, string keyword) =>
        node.Span with { Length = Math.Min(keyword.Length, node.Span.Length) };

    private void Declare(DeclarationSyntax declaration)
    {
        switch (declaration)
        {
            case ErrorDeclarationSyntax broken:
                DeclareBroken(broken);
                break;
            case UnitDeclarationSyntax unit:
                DeclareUnit(unit);
                break;
            case EnumSyntax values:
                DeclareEnum(values);
                break;
            case ParamSyntax parameter:
                DeclareParameter(parameter, isSettable: true);
                break;
            case ConstantSyntax constant:
                var unranged =
                    new ParamSyntax(constant.Span, constant.Name, constant.Type, constant.Value, null) { Doc = constant.Doc };
                DeclareParameter(unranged, isSettable: false);
                break;
            case GlobalSyntax global:
                DeclareField(
                    new FieldSyntax(global.Span, global.Name, global.Type, null, global.Value) { Doc = global.Doc },
                    Model.Entity,
                    null);
                break;
            case TallySyntax tally:
                DeclareTally(tally);
                break;
            case ObjectSyntax type:
                DeclareType(type, type.Name, EntityKind.Object, type.Base);
                break;
            case AgentSyntax type:
                DeclareType(type, type.Name, EntityKind.Agent, type.Base);
                break;
            case EventSyntax type:
                DeclareType(type, type.Name, EntityKind.Event, type.Base);
                break;
            case PoolSyntax pool:
                DeclarePool(pool);
                break;
            case ProcessSyntax process:
                DeclareProcess(process);
                break;
            case MessageSyntax message:
                DeclareMessage(message);
                break;
            case LayerSyntax layer:
                DeclareLayer(layer);
                break;
            case LevelSyntax level:
                DeclareLevel(level);
                break;
            case HierarchySyntax hierarchy:
                _codeSteps.Add(() => BindHierarchy(hierarchy));
                break;
            case AggregationSyntax aggregation:
                _memberSteps.Add(() => DeclareAggregation(aggregation));
                break;
            case StatisticSyntax statistic:
                DeclareStatistic(statistic);
                break;
            case ValueRecordSyntax or TableRecordSyntax:
                _codeSteps.Add(() => BindRecord(declaration));
                break;
            case ShowSyntax show:
                _codeSteps.Add(() => BindShow(show));
                break;
            case TimeSyntax or ScenarioSyntax or ConsistencySyntax or ExperimentSyntax:
                break;
            default:
                DeclareMember(declaration, Model.Entity, null);
                break;
        }
    }

    private void DeclareBroken(ErrorDeclarationSyntax broken)
    {
        IsTimeBroken |= broken.Keyword == "time";
        if (broken.Name is not null)
        {
            _brokenNames.Add(broken.Name.Text);
        }
    }
}
