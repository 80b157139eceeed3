namespace ModelDsl.Compiler.Semantics;

internal enum EffectKind
{
    Draw,
    ReadState,
    ReadTime,
    ReadDt,
    CallExtern,
    ChangeLocal,

    /// <summary>A write to a field or a position whose outcome depends on the order of the writers.</summary>
    Write,

    /// <summary><c>+=</c> or <c>-=</c> on a field that holds a number or a vector.</summary>
    Accumulate,
    Move,
    Die,
    Activate,
    Kill,
    Create,
    Schedule,
    CallAction,
    AddToTally,
    ChangeStep,
    EditNetwork,
    Load,
}

/// <summary>What one node does besides computing a value, apart from the functions that it calls.</summary>
/// <param name="Target">Whom it acts on.</param>
/// <param name="Written">The field, position or local that it changes.</param>
internal sealed record Effect(EffectKind Kind, BoundNode Node, BoundExpression? Target = null, BoundExpression? Written = null)
{
    public bool ChangesState => Kind >= EffectKind.Write;

    public bool IsWrite => Kind is EffectKind.Write or EffectKind.Accumulate;

    public FieldSymbol? Field => (Written as BoundField)?.Field;

    /// <summary>The node that stands for this effect when two checks object to the same thing.</summary>
    public BoundNode Subject => Written ?? Node;

    /// <summary>What follows "cannot" in a message.</summary>
    public string Deed => (Kind, Node) switch
    {
        (EffectKind.Draw, _) => "draw a random number",
        (EffectKind.ReadState, BoundField read) => $"read '{read.Field.Name}', which belongs to the running model",
        (EffectKind.ReadState, _) => "read the state of the running model",
        (EffectKind.ReadTime, _) => "read the time",
        (EffectKind.ReadDt, _) => "use 'dt'",
        (EffectKind.CallExtern, BoundCall call) => $"call the extern function '{call.Function.Name}'",
        (EffectKind.CallAction, BoundCall call) => $"call the action '{call.Function.Name}'",
        (EffectKind.Move, _) => "move an agent",
        (EffectKind.Die, _) => "make anything die",
        (EffectKind.Activate, _) => "activate or deactivate a body",
        (EffectKind.Kill, _) => Target.Entity()?.Kind == EntityKind.Event ? "cancel an event" : "kill anything",
        (EffectKind.Create, _) => "create anything",
        (EffectKind.Schedule, _) => "schedule an event",
        (EffectKind.AddToTally, _) => "add to a tally",
        (EffectKind.ChangeStep, _) => "change a level's step",
        (EffectKind.EditNetwork, _) => "change a network",
        (EffectKind.Load, _) => "load a file",
        _ => $"change '{Field?.Name ?? (Written as BoundLocal)?.Local.Name ?? "position"}'",
    };

    /// <param name="self">The type of <c>self</c> where the node stands.</param>
    public static Effect[] Of(BoundNode node, EntitySymbol? self) => node switch
    {
        BoundAssignment assignment => [Change(node, assignment.Target, Commutes(assignment))],
        BoundIntrinsic { Operation: Intrinsic.Shuffle, Arguments: [var list] } =>
            [Change(node, list), new(EffectKind.Draw, node)],
        BoundIntrinsic { Arguments: [var collection, ..] } intrinsic when ChangesCollection(intrinsic) =>
            [Change(node, collection)],
        BoundIntrinsic intrinsic when KindOf(intrinsic) is { } kind => [new(kind, node)],
        BoundCall { Function.IsAction: true } call => [new(EffectKind.CallAction, node, call.Target)],
        BoundCall { Function.Kind: FunctionKind.Extern } => [new(EffectKind.CallExtern, node)],
        BoundReduction { Reducer: Reducer.Pick } => [new(EffectKind.Draw, node)],
        BoundField or BoundSelf or BoundSingleton or BoundPosition or BoundCellAt => [new(EffectKind.ReadState, node)],
        BoundQuery { Source: not (CollectionSource or RangeSource) } => [new(EffectKind.ReadState, node)],
        BoundMove move => [new(EffectKind.Move, node, move.Mover)],
        BoundDie when self is not null => [new(EffectKind.Die, node, new BoundSelf(node.Span, self))],
        BoundActivation activation => [new(EffectKind.Activate, node, activation.Agent)],
        BoundKill kill => [new(EffectKind.Kill, node, kill.Target)],
        BoundCreate => [new(EffectKind.Create, node)],
        BoundSchedule => [new(EffectKind.Schedule, node)],
        BoundLoad => [new(EffectKind.Load, node)],
        _ => [],
    };

    private static Effect Change(BoundNode node, BoundExpression target, bool commutes = false)
    {
        while (target is BoundIndex or BoundUnwrap or BoundConversion)
        {
            target = (BoundExpression)target.Children().First();
        }

        return target switch
        {
            BoundField field => new(commutes ? EffectKind.Accumulate : EffectKind.Write, node, field.Target, field),
            BoundPosition position => new(EffectKind.Write, node, position.Place.Value, position),
            _ => new(EffectKind.ChangeLocal, node, Written: target),
        };
    }

    private static bool Commutes(BoundAssignment assignment) =>
        assignment is { Operator: BinaryOperator.Add or BinaryOperator.Subtract, Target: BoundField { Type: var type } }
        && (type is RealType or VectorType || type == MarsType.Int || type == MarsType.Error);

    private static bool ChangesCollection(BoundIntrinsic intrinsic) => intrinsic.Operation
        is Intrinsic.Add or Intrinsic.Insert or Intrinsic.Remove or Intrinsic.RemoveAt or Intrinsic.Take or Intrinsic.Clear
        or Intrinsic.Sort;

    private static EffectKind? KindOf(BoundIntrinsic intrinsic) => intrinsic.Operation switch
    {
        >= Intrinsic.Chance and <= Intrinsic.RandomDirection => EffectKind.Draw,
        Intrinsic.RandomPoint or Intrinsic.RandomCell or Intrinsic.RandomEmptyCell => EffectKind.Draw,
        Intrinsic.FeatureRandomPoint or Intrinsic.RandomNode => EffectKind.Draw,
        Intrinsic.Now or Intrinsic.Date => EffectKind.ReadTime,
        Intrinsic.Dt => EffectKind.ReadDt,
        Intrinsic.TallyAdd => EffectKind.AddToTally,
        Intrinsic.ShortenStep or Intrinsic.ResetStep => EffectKind.ChangeStep,
        Intrinsic.AddNode or Intrinsic.Connect or Intrinsic.Disconnect => EffectKind.EditNetwork,
        Intrinsic.FromDegrees or Intrinsic.Longitude or Intrinsic.Latitude => EffectKind.ReadState,
        _ => intrinsic.Subject is null ? null : EffectKind.ReadState,
    };
}
