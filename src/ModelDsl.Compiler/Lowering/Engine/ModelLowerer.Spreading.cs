using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

// The plan for spreading the model, and the way in for actions that C# calls by message.
internal sealed partial class ModelLowerer
{
    private readonly List<(Survey Survey, Code Field)> _surveys = [];

    private static Code SpreadPlan => Code.Name("plan");

    /// <param name="expectsAbsence">Whether the observer has somewhere to go if there is no value.</param>
    public Code FieldOf(Survey survey, bool expectsAbsence) => Shared(survey.Reach, () =>
    {
        var type = $"Survey<{CodeTypes.Stored(survey.Value.Type)}>";
        var field = _members.Declare("survey", type);
        var routine = Define(
            survey.Reach, "Survey", survey.Type.Name, Variant.Observer, survey.Type,
            lowerer => lowerer.Evaluate(survey, field, expectsAbsence), "bool", Hot);
        _members.Constructor.Assign(field, Code.New(type, Layout.TableOf(survey.Type).Table, Code.Name(routine.Name)));
        _surveys.Add((survey, field));
        return field;
    });

    private void LowerHostCalls()
    {
        void Run(RoutineLowerer lowerer, FunctionSymbol action) => lowerer.Do(lowerer.Call(
            Define((action, "host"), "Call", action.Name, Variant.Immediate, action.Owner, body => body.HostCall(action)),
            Self, Code.Name("arguments")));
        if (Views.Actions.Count > 0)
        {
            Parameter[] parameters =
                [new("int", "action"), new("Context", "c"), new("int", "self"), new("ActionCall", "arguments")];
            Override("RunAction", parameters, lowerer =>
                lowerer.Switch(Code.Name("action"), Views.Actions, action => Run(lowerer, action)));
        }
    }

    private void LowerSpreadPlan() => Override("PlanSpread", [new("Context", "c"), new("SpreadPlan", "plan")], lowerer =>
    {
        if (Spreading.Split.Count == 0)
        {
            return;
        }

        if (Spreading.DividesCSharp)
        {
            lowerer.Assign(SpreadPlan.Dot("CallsCSharp"), true);
        }

        foreach (var table in Layout.Tables.Where(table => SpreadAnalysis.HomeLayerOf(table.Root) is not null))
        {
            var home = SpreadAnalysis.HomeOf(table.Root);
            lowerer.Do(SpreadPlan.Call("Home", home is null ? table.Table : Layout.ColumnOf(home).Column));
        }

        foreach (var root in Spreading.Split)
        {
            var table = Layout.TableOf(root);
            lowerer.Do(SpreadPlan.Call("Split", table.Table, NewSplit(root)));
            var actions = _channels.Where(channel => channel.Stage == Stage.Action && channel.Target == table);
            PlanNeeds(
                lowerer, SpreadPlan.Call("OfActions", table.Table), Spreading.ReachesOfActions(root),
                ChangesOf(table, actions.Select(channel => channel.Routine)));
        }

        foreach (var pass in _passes)
        {
            if (Spreading.ReachOf(pass.Rule) is { } reach)
            {
                var changes = ChangesOf(Layout.TableOf(pass.Type), [pass.Routine]);
                PlanNeeds(lowerer, SpreadPlan.Call("OfPass", _passes.IndexOf(pass)), [reach], changes, reach.MayRunTogether);
            }
        }

        if (Spreading.Detail.Types.Overlaps(Spreading.Split))
        {
            PlanNeeds(lowerer, SpreadPlan.Dot("Grouping"), [Spreading.Detail.Grouping], []);
            PlanNeeds(lowerer, SpreadPlan.Dot("Splitting"), [Spreading.Detail.Splitting], []);
            lowerer.Assign(SpreadPlan.Dot("SplitsInterfere"), Spreading.Detail.SplitsInterfere);
        }

        _surveys.ForEach(own => PlanNeeds(lowerer, SpreadPlan.Call("OfSurvey", own.Field), [own.Survey.Reach], []));
    });

    private static List<Code> ChangesOf(TableLayout table, IEnumerable<Routine> routines) =>
    [
        .. WrittenBy([.. routines.SelectMany(routine => routine.Closure())]).Select(column => column.Column),
        .. table.Dying is { } dying ? [dying] : Array.Empty<Code>(),
    ];

    private Code NewSplit(EntitySymbol root)
    {
        var (home, hasShadows) = (SpreadAnalysis.HomeOf(root), Spreading.HasShadows(root));

        // A shadow is in every index, so it needs the positions that only observers search by too.
        var seen = Layout.Columns.Where(column => column.Owner.Root == root
            && (Views.IsSeen(column.Symbol) || Layout.Indexes.Any(index => index.Body == column.Symbol))).ToList();
        var isLively = seen.Exists(column => Spreading.CanChange(column.Symbol) && (column.Symbol == home || hasShadows));
        return Code.New("TableSplit", Code.List(seen.Select(column => column.Column)), isLively, Spreading.IsFar(root));
    }

    /// <param name="create">Gives the runtime's <c>Needs</c>. Code that needs nothing has none.</param>
    private void PlanNeeds(
        RoutineLowerer lowerer, Code create, List<Reach> reaches, List<Code> changes, bool mayRunTogether = false)
    {
        List<EntitySymbol> SplitAmong(Func<Reach, IEnumerable<EntitySymbol>> types) =>
            [.. Spreading.Split.Intersect(reaches.SelectMany(types))];
        var (sought, follows) = (SplitAmong(reach => reach.Sought), SplitAmong(reach => reach.Followed).Count > 0);
        var halos = reaches.SelectMany(reach => reach.Halos)
            .Where(halo => Spreading.Split.Contains(halo.Found) && !sought.Contains(halo.Found)).ToList();
        if (halos.Count + sought.Count == 0 && !follows)
        {
            return;
        }

        var needs = lowerer.Declare("needs", create);
        void Add(string list, IEnumerable<Code> items) =>
            items.ToList().ForEach(item => lowerer.Do(needs.Dot(list).Call("Add", item)));
        foreach (var (found, distance) in halos)
        {
            lowerer.Do(needs.Call("Halo", [Layout.TableOf(found).Table, .. distance.Lengths.Select(lowerer.Value).ToList()]));
        }

        if (follows)
        {
            lowerer.Assign(needs.Dot("FollowsReferences"), true);
        }

        Add("Sought", sought.Select(root => Layout.TableOf(root).Table));
        Add("Scanned", SplitAmong(reach => mayRunTogether ? reach.Scanned : []).Select(root => Layout.TableOf(root).Table));
        Add("Changes", follows || sought.Count > 0 ? changes : []);
    }
}
