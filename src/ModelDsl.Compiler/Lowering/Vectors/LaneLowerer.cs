using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

/// <summary>
/// Lowers a rule that only computes with its agent's own numbers to a loop over several rows at once. Branches become masks.
/// Nothing is stored until all lanes are through, so at a fault the plain loop takes over and reports it as always.
/// </summary>
internal sealed partial class LaneLowerer
{
    private readonly RoutineLowerer _plain;
    private readonly ModelLayout _layout;
    private readonly List<Step> _before = [];
    private readonly List<Step> _loads = [];
    private readonly Dictionary<Symbol, Code> _lanes = [];
    private readonly Dictionary<FieldSymbol, Code> _arrays = [];
    private readonly List<FieldSymbol> _written = [];
    private readonly Label _givesUp;
    private readonly Code _row;
    private Code _faults = Code.Null;
    private bool _isPossible = true;

    private LaneLowerer(RoutineLowerer plain, ModelLayout layout, Code row) =>
        (_plain, _layout, _row, _givesUp) = (plain, layout, row, plain.NewLabel("rowByRow"));

    private static Code None => Code.Name("Vector<long>.Zero");

    /// <summary>Adds the loop if the rule allows it, and gives the row at which the plain loop goes on.</summary>
    public static Code Lower(RoutineLowerer plain, ModelLayout layout, RuleSymbol rule, Code first, Code last)
    {
        var table = layout.TableOf(rule.Owner);
        if (rule.Owner.IsSingleton || rule.Owner.Kind == EntityKind.Edge || layout.Spirits.Any(link => link.Members == table))
        {
            return first;
        }

        var row = first;
        var declaration = plain.Nested(() => row = plain.Variable("row", "int", first));
        var lowerer = new LaneLowerer(plain, layout, row);
        var body = plain.Nested(() => lowerer.Body(rule, table));
        if (!lowerer._isPossible || lowerer._written.Count == 0)
        {
            return first;
        }

        plain.Steps.AddRange(declaration);
        plain.If(Code.Name("Simd.IsAvailable"), () =>
        {
            plain.Steps.AddRange(lowerer._before);
            plain.Add(new WhileStep((row + Code.Name("Simd.Reach")).Is("<=", last), [.. lowerer._loads, .. body]));
        });
        plain.Mark(lowerer._givesUp);
        return row;
    }

    private static Code Simd(string method, params Code[] arguments) => Code.Invoke("Simd." + method, arguments);

    private static Code Vector(string method, params Code[] arguments) => Code.Invoke("Vector." + method, arguments);

    private static UnaryCode Not(Code mask) => new("~", mask);

    private static string TypeOf(MarsType type) => type is RealType ? "Vector<double>" : "Vector<long>";

    private static bool FitsLanes(MarsType type) => type is RealType || type == MarsType.Int || type == MarsType.Bool;

    private void Body(RuleSymbol rule, TableLayout table)
    {
        _faults = _plain.Variable("faults", "Vector<long>", None);
        var active = _plain.Variable(
            "active", "Vector<long>", table.IsMortal ? Simd("AreAlive", Before(table.State, "states"), _row) : Not(None));
        if (table.Dying is { } dying)
        {
            _plain.Assign(active, Not(Simd("Load", Before(dying.Dot("Values"), "dying"), _row)), "&=");
        }

        Block(rule.Block, active);
        if (!_isPossible)
        {
            return;
        }

        _plain.If(_faults.Is("!=", None), () => _plain.Jump("break"));
        _written.ForEach(field => _plain.Do(Simd("Store", ArrayOf(field), _row, _lanes[field])));
        _plain.Assign(_row, Code.Name("Simd.Width"), "+=");
    }

    /// <param name="active">A variable with the lanes that are in this block, from which those that return are taken out.</param>
    private void Block(BoundBlock block, Code active)
    {
        foreach (var statement in block.Statements.TakeWhile(_ => _isPossible))
        {
            _plain.Origin = statement.Span;
            switch (statement)
            {
                case BoundBlock inner:
                    Block(inner, active);
                    break;
                case BoundLet let:
                    _lanes[let.Local] = _plain.Variable(let.Local.Name, TypeOf(let.Local.Type), Value(let.Value, active));
                    break;
                case BoundAssignment { Target: BoundLocal or BoundField { Target: BoundSelf } } assignment:
                    Assignment(assignment, active);
                    break;
                case BoundIf branch:
                    var condition = _plain.Keep(Value(branch.Condition, active), "holds");
                    var then = _plain.Variable("then", "Vector<long>", active.Is("&", condition));
                    var otherwise = _plain.Variable("otherwise", "Vector<long>", active.Is("&", Not(condition)));
                    Block(branch.Then, then);
                    Block(branch.Else ?? new BoundBlock(branch.Span, []), otherwise);
                    if (branch.Descendants().OfType<BoundReturn>().Any())
                    {
                        _plain.Assign(active, then.Is("|", otherwise));
                    }

                    break;
                case BoundReturn { Value: null }:
                    _plain.Assign(active, None);
                    break;
                default:
                    _isPossible = false;
                    break;
            }
        }
    }

    private void Assignment(BoundAssignment assignment, Code active)
    {
        var (target, value) = (Value(assignment.Target, active), Value(assignment.Value, active));
        if (assignment.Operator is { } operation)
        {
            value = Arithmetic(operation, assignment.Target.Type, target, value, active);
        }

        _plain.Assign(target, Vector("ConditionalSelect", active, value, target));
        if (assignment.Target is BoundField { Field: var field } && !_written.Contains(field))
        {
            _written.Add(field);
        }
    }

    private Code Own(FieldSymbol field)
    {
        if (!_lanes.TryGetValue(field, out var lanes))
        {
            var array = ArrayOf(field);
            _loads.AddRange(_plain.Nested(
                () => lanes = _lanes[field] = _plain.Variable(field.Name, TypeOf(field.Type), Simd("Load", array, _row))));
        }

        return lanes!;
    }

    private Code ArrayOf(FieldSymbol field) =>
        _arrays.TryGetValue(field, out var array)
            ? array
            : _arrays[field] = Before(_layout.ColumnOf(field).Pending, field.Name + "Column");

    private Code Before(Code invariant, string name)
    {
        _before.AddRange(_plain.Nested(() => invariant = _plain.Declare(name, invariant)));
        return invariant;
    }

    private void FaultWhere(Code mask, Code active) => _plain.Assign(_faults, mask.Is("&", active), "|=");

    private Code Impossible()
    {
        _isPossible = false;
        return None;
    }
}
