using ModelDsl.Spreading;

namespace ModelDsl.CompilerServices;

/// <summary>
/// What the compiler has worked out about spreading a model. A table that is not split is whole in every process.
/// </summary>
public sealed class SpreadPlan
{
    /// <summary>Whether agents' simultaneous code calls an <c>extern fn</c>, which may ask for anything.</summary>
    public bool CallsCSharp { get; set; }

    /// <summary>For trying the groups of all aggregations.</summary>
    public Needs Grouping { get; } = new() { FollowsReferences = true };

    /// <summary>For all the tests of <c>split when</c>.</summary>
    public Needs Splitting { get; } = new() { FollowsReferences = true };

    /// <summary>Whether one aggregate's split can change the outcome of another's test.</summary>
    public bool SplitsInterfere { get; set; }

    internal Dictionary<RowTable, Home> Homes { get; } = [];

    internal Dictionary<RowTable, TableSplit> Splits { get; } = [];

    internal Dictionary<int, Needs> Passes { get; } = [];

    internal Dictionary<RowTable, Needs> Actions { get; } = [];

    internal List<Survey> Surveys { get; } = [];

    /// <summary>The position that decides which worker runs an agent's rules.</summary>
    public void Home(PlanePlacement placement) => Homes[placement.Table] = new Home(placement);

    public void Home(GridPlacement placement) => Homes[placement.Table] = new Home(placement.Space, placement);

    public void Home(NetworkPlacement placement) => Homes[placement.Table] = new Home(placement);

    public void Home(RowTable cells) => Homes[cells] = new Home(cells.Grid!, cells: null);

    public void Split(RowTable table, TableSplit split) => Splits[table] = split;

    public Needs OfPass(int pass) => Passes[pass] = new Needs();

    /// <summary>For all the actions of a table's agents.</summary>
    public Needs OfActions(RowTable table) => Actions[table] = new Needs();

    public Needs OfSurvey(Survey survey)
    {
        Surveys.Add(survey);
        return survey.Needs;
    }
}

/// <param name="Seen">What other agents read, which is all that a shadow holds.</param>
/// <param name="IsLively">Whether the position or any of that can change.</param>
/// <param name="IsFar">Whether code that all processes run may come upon any of its agents in mid-run.</param>
public sealed record TableSplit(Column[] Seen, bool IsLively, bool IsFar);

/// <summary>The agents of split tables that some code may come upon, when a worker runs it for its own.</summary>
public sealed class Needs
{
    /// <summary>Whether it reads references to such agents.</summary>
    public bool FollowsReferences { get; set; }

    /// <summary>All that it may write of its own agent, which has to be undone after a miss.</summary>
    public List<Column> Changes { get; } = [];

    /// <summary>The tables that it picks from, goes through, or searches beyond any halo.</summary>
    public List<RowTable> Sought { get; } = [];

    /// <summary>The tables that it goes through from end to end, if all processes can run it together instead.</summary>
    public List<RowTable> Scanned { get; } = [];

    internal Dictionary<RowTable, double> Halos { get; } = [];

    internal bool IsSurvey { get; init; }

    internal bool MayMiss => FollowsReferences || Sought.Count > 0;

    /// <summary>The code looks for a table's agents as far from the start of its own as these lengths add up to.</summary>
    public void Halo(RowTable table, params double[] lengths) =>
        Halos[table] = double.MaxNumber(lengths.Sum(Math.Abs), Halos.GetValueOrDefault(table));
}
