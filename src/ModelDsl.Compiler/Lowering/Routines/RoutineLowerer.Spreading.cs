using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

// Where the agents of a type may be with workers. In a run that has one process, each of these steps is one test for null.
internal sealed partial class RoutineLowerer
{
    // Loops that keep no row from one round to the next, so that their agents can come and go a page at a time.
    private readonly HashSet<BoundNode> _forgetful = new(BoundTree.Identity);

    // The locals in scope that hold rows of split tables, alone or among all those of a loop or a buffer.
    private readonly List<(LocalSymbol Local, bool IsOneOfMany)> _held = [];
    private BoundExpression? _statementCall;
    private BoundExpression? _surveying;

    /// <summary>Whether all processes may run this together, or else the manager alone.</summary>
    private bool IsSerial => variant is { IsSimultaneous: false } or { Actor.IsSingleton: true };

    /// <summary>The body of the method that a worker runs for each row of a survey.</summary>
    public void Evaluate(Survey survey, Code field, bool expectsAbsence)
    {
        Origin = survey.Value.Span;
        if (survey.Variable is { } variable)
        {
            Bind(variable, Self, isPresent: true);
        }

        void Work()
        {
            Assign(field.Dot("Value"), Keep(Here(survey.Value)));
            Jump("return", true);
        }

        UnlessAbsent(() => If(Belongs(survey.Type, Self), () => If(
            survey.Filter is null ? null : Opened(Here(survey.Filter), survey.Filter.Type, survey.Filter),
            expectsAbsence ? Work : () => WithAbsence(null, Work))));
        Jump("return", false);
    }

    /// <summary>The body of the method that takes a call from C#.</summary>
    public void HostCall(FunctionSymbol action)
    {
        var (call, span) = (Parameter("ActionCall", "arguments"), action.Span);
        Origin = span;
        foreach (var local in action.Parameters)
        {
            var stored = Declare("stored", call.Call($"Take<{CodeTypes.Stored(local.Type)}>"));
            Bind(local, Declare(local.Name, Running(stored, local.Type)));
        }

        BoundExpression[] arguments = [.. action.Parameters.Select(local => new BoundLocal(span, local))];
        Evaluate(new BoundCall(span, new BoundSelf(span, action.Owner!), action, arguments));
    }

    /// <summary>
    /// At the start of a loop's round. Once code has used a newborn or borrowed an agent, every process keeps all that follow,
    /// so a long loop lets them go now and then, and finds the agents in its locals again by their ids.
    /// </summary>
    public void LetGoIfCrowded()
    {
        var pinned = _held.Where(own => own.IsOneOfMany).Select(own => Layout.TableOf(own.Local.Type)).Distinct().ToList();
        if (!variant.IsOutermost || pinned.Count == owner.Spreading.Split.Count)
        {
            return;
        }

        // The id of one who has died would be lost.
        var held = _held.Where(own => !pinned.Contains(Layout.TableOf(own.Local.Type)))
            .Select(own => (Row: _bindings[own.Local].Value, Table: Layout.TableOf(own.Local.Type))).ToList();
        var areAlive = held.Select(local => Code.Any(local.Row.Is("<", 0), local.Table.Exists(local.Row)));
        If(Code.All([Code.Name("HoldsTooMany"), .. areAlive]), () =>
        {
            var ids = held.ConvertAll(local => Declare("id", local.Table.IdOf(local.Row)));
            Do(Code.Invoke("LetGo", [.. pinned.Select(table => table.Table)]));
            for (var i = 0; i < held.Count; i++)
            {
                Assign(held[i].Row, held[i].Table.RowOf(ids[i]));
            }
        });
    }

    /// <summary>Whether the function's loops can let go too, since the call is a statement at which nothing is held.</summary>
    private bool StaysOutermost(BoundCall call) => variant.IsOutermost && owner.Spreading.Split.Count > 0 && _held.Count == 0
        && ReferenceEquals(call, _statementCall) && Effects.Has(call, Effect.Changes)
        && (call.Target is null || !IsSplit(call.Target.Type));

    private bool IsSplit(MarsType type) =>
        type.Required is EntityType { Symbol.Root: var root } && owner.Spreading.Split.Contains(root);

    /// <summary>Forgets the locals that are declared inside.</summary>
    private void InScope(Action lower)
    {
        var outer = _held.Count;
        lower();
        _held.RemoveRange(outer, _held.Count - outer);
    }

    /// <param name="isOneOfMany">Whether the rows that it goes through are held as well.</param>
    private void NoteHeld(LocalSymbol local, bool isOneOfMany = false) =>
        _held.AddRange(IsSplit(local.Type) ? [(local, isOneOfMany)] : []);

    /// <summary>Keeps a process from letting go of a newborn, or renumbering its table, while code holds its row.</summary>
    private void Hold(EntitySymbol entity)
    {
        if (owner.Spreading.Split.Contains(entity.Root))
        {
            Do(Layout.TableOf(entity).Table.Call("Hold"));
        }
    }

    /// <summary>Whether this code's queries of a type have to see to it that its agents are here.</summary>
    private bool Fetches(EntitySymbol type) => owner.Spreading.Split.Contains(type.Root)
        && (IsSerial || owner.Spreading.Seeks(variant.Actor!, type.Root));

    /// <summary>Whether a table may take in borrowed rows, and so replace its arrays, in the middle of this code.</summary>
    private bool MayGrow(TableLayout table) => IsSerial
        ? owner.Spreading.Split.Contains(table.Root)
        : owner.Spreading.IsFar(table.Root) && owner.Spreading.RunsTogether(variant.Actor!);

    private Survey? SurveyOf(BoundExpression expression) =>
        variant.Setting == Setting.Observer && !ReferenceEquals(expression, _surveying)
            ? owner.Spreading.Surveys.Of(expression)
            : null;

    private Code Here(BoundExpression surveyed)
    {
        var outer = _surveying;
        _surveying = surveyed;
        var value = Value(surveyed);
        _surveying = outer;
        return value;
    }

    private Code Surveyed(Survey survey)
    {
        var field = owner.FieldOf(survey, expectsAbsence: _absence is not null);
        var result = Variable("value", CodeTypes.Running(survey.Value.Type));
        void Read()
        {
            var row = survey.Variable is { } variable ? _bindings[variable].Value : Self;
            AbsentIf(!field.Call("Read", row), survey.Value, "there is no value here");
            Assign(result, field.Dot("Value"));
        }

        If(field.Dot("IsRemote"), Read, () => Assign(result, Here(survey.Value)));
        return Settled(result);
    }

    /// <summary>Asks an index for the agents within a radius.</summary>
    private void Ask(EntitySymbol entity, Nearness near, Code matches, Func<Code> centre, Code radius, Code site, Code search)
    {
        var table = Layout.TableOf(entity).Table;
        if (Fetches(entity))
        {
            Do(table.Call("Gather", IndexFor(entity, near), centre(), radius, site));
        }

        Do(search);
        SortBorrowed(entity, near, matches);
    }

    private void SortBorrowed(EntitySymbol entity, Nearness near, Code matches)
    {
        if (Fetches(entity))
        {
            Do(Layout.TableOf(entity).Table.Call("SortFound", IndexFor(entity, near), matches));
        }
    }

    /// <summary>The condition that searches the next ring, once its agents are here.</summary>
    private Code NextRingOf(EntitySymbol entity, BoundQuery query, Code matches, Spot centre, Code next)
    {
        // A network's index sees to that itself.
        if (!Fetches(entity) || query.Near!.Body?.Layer.Kind == LayerKind.Network)
        {
            return next;
        }

        var table = Layout.TableOf(entity).Table;
        var repeats = table.Call("RepeatsRing", IndexFor(entity, query.Near!), matches, PositionOf(centre), Site(query));
        return Code.All(table.Call("BeginRing", matches), next, Code.Any(!repeats, next))!;
    }
}
