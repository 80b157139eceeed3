using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

internal sealed partial class RoutineLowerer
{
    private int _loopDepth;

    public void Block(BoundBlock block) => WithAbsence(null, () => InScope(() =>
    {
        for (var i = 0; i < block.Statements.Count; i++)
        {
            var statement = block.Statements[i];
            Origin = statement.Span;
            FuseReductions(block.Statements, i);
            if (statement is BoundFor or BoundWhile or BoundRepeat)
            {
                Outdate(statement);
            }

            if (statement is not BoundLet let || !TryLetInBuffer(let, block.Statements.Skip(i + 1)))
            {
                Statement(statement);
            }

            Outdate(statement);
        }
    }));

    /// <summary>Ends the rule or function, with a placeholder for a result that nobody will use.</summary>
    public void Leave()
    {
        if (Exit is { } exit)
        {
            GoTo(exit);
        }
        else
        {
            Jump("return", Result == MarsType.Nothing ? null : Result.Required is EntityType ? -1 : CodeTypes.Empty(Result));
        }
    }

    private void Outdate(BoundNode node) => _epoch += Effects.Has(node, Effect.Moves | Effect.Kills) ? 1 : 0;

    private void Statement(BoundStatement statement)
    {
        switch (statement)
        {
            case BoundBlock block:
                Block(block);
                break;
            case BoundLet let:
                Let(let.Local, let.Value);
                break;
            case BoundAssignment assignment:
                Assignment(assignment);
                break;
            case BoundEvaluation evaluation:
                Evaluate(evaluation.Expression);
                break;
            case BoundIf branch:
                If(Value(branch.Condition), () => Block(branch.Then), branch.Else is null ? null : () => Block(branch.Else));
                break;
            case BoundIfLet branch:
                IfLet(branch);
                break;
            case BoundFor loop:
                var keepsRow = loop.Block.Descendants()
                    .Any(node => node is BoundAssignment { Target: BoundLocal { Type.Required: EntityType } });
                _forgetful.UnionWith(keepsRow ? [] : [loop.Query]);
                InScope(() =>
                {
                    NoteHeld(loop.Query.Variable, isOneOfMany: true);
                    ForEach(loop.Query, Effects.Of(loop.Block), () => LoopBody(loop, loop.Block, polls: false));
                });
                break;
            case BoundWhile loop:
                BeginLoop(loop);
                While(true, () => WhileBody(loop));
                break;
            case BoundRepeat loop:
                Repeat(loop);
                break;
            case BoundBreak or BoundContinue when _loopDepth == 0:
                // Only in a move's else that runs after its rule has ended.
                Leave();
                break;
            case BoundBreak or BoundContinue:
                Jump(statement is BoundBreak ? "break" : "continue");
                break;
            case BoundReturn result:
                Return(result);
                break;
            case BoundDie death:
                Die(death);
                break;
            case BoundKill kill:
                Kill(kill);
                break;
            case BoundMove move:
                Move(move);
                break;
            case BoundActivation activation:
                Activate(activation);
                break;
            case BoundLoad load:
                Load(load);
                break;
        }
    }

    private void Let(LocalSymbol local, BoundExpression value)
    {
        var isPresent = !local.IsMutable && IsPresent(value);
        Bind(local, Declare(local.Name, Owned(value), CodeTypes.Running(local.Type), local.IsMutable), isPresent);
        NoteHeld(local);
    }

    private void Evaluate(BoundExpression expression)
    {
        _statementCall = expression;
        var code = expression switch
        {
            BoundCreate create => Create(create, isKept: false),
            BoundSchedule schedule => Schedule(schedule, isKept: false),
            _ => Value(expression),
        };
        if (!code.IsStable)
        {
            Do(code);
        }
    }

    private void IfLet(BoundIfLet branch)
    {
        var (absent, done) = (NewLabel("absent"), NewLabel("done"));
        InScope(() => WithAbsence(absent, () => Let(branch.Local, branch.Value)));
        if (branch.Local.Type is EntityType && branch.Value is BoundUnwrap)
        {
            Bind(branch.Local, _bindings[branch.Local].Value, isPresent: true);
        }

        if (branch.Condition is { } condition)
        {
            If(!Value(condition), () => GoTo(absent));
        }

        InScope(() =>
        {
            NoteHeld(branch.Local);
            Block(branch.Then);
        });
        if (branch.Else is not null)
        {
            GoTo(done);
        }

        Mark(absent);
        if (branch.Else is not null)
        {
            Block(branch.Else);
        }

        Mark(done);
    }

    private void Repeat(BoundRepeat loop)
    {
        var times = Keep(Value(loop.Count), "times");
        var mayEndEarly = loop.Block.Descendants()
            .Any(node => node is BoundBreak or BoundContinue or BoundReturn or BoundDie or BoundKill);
        var born = loop.Block.Statements
            .Select(statement => (statement as BoundEvaluation)?.Expression ?? (statement as BoundLet)?.Value)
            .Select(value => (value as BoundCreate)?.Entity ?? (value as BoundSchedule)?.Event)
            .FirstOrDefault(entity => entity is not null);
        if (born is not null && !mayEndEarly)
        {
            Do(Layout.TableOf(born).Table.Call("Expect", times, Site(loop)));
        }

        BeginLoop(loop);
        Count(1L, times, "round", _ => LoopBody(loop, loop.Block, polls: true));
    }

    private void BeginLoop(BoundNode loop) => Do(Context.Call("BeginLoop", Site(loop)));

    private void WhileBody(BoundWhile loop)
    {
        If(!Value(loop.Condition), () => Jump("break"));
        LoopBody(loop, loop.Block, polls: true);
    }

    private void LoopBody(BoundStatement loop, BoundBlock block, bool polls)
    {
        if (polls)
        {
            Do(Context.Call("Poll", Site(loop)));
        }

        LetGoIfCrowded();
        _loopDepth++;
        Block(block);
        _loopDepth--;
    }

    /// <summary>Counts through an inclusive range, which may end at the largest int.</summary>
    private void Count(Code first, Code last, string name, Action<Code> body)
    {
        var identifier = Locals.Local(name);
        var counter = Code.Name(identifier);
        Add(new ForStep(
            identifier, first, Code.All(counter.Is("<=", last), counter.Is(">=", first))!, 1, Nested(() => body(counter))));
    }

    private void Return(BoundReturn result)
    {
        var value = result.Value is null ? null : Owned(result.Value);
        if (value is not null && Result != MarsType.Nothing)
        {
            Jump("return", value);
            return;
        }

        if (value is { IsStable: false })
        {
            Do(value);
        }

        Leave();
    }

    private void Assignment(BoundAssignment assignment)
    {
        switch (assignment.Target)
        {
            case BoundLocal { Local: var local }:
                var target = _bindings[local].Value;
                Assign(target, Combined(assignment, target, Owned(assignment.Value)));
                break;
            case BoundField field:
                AssignField(assignment, field);
                break;
            case BoundPosition position:
                AssignPosition(assignment, position.Place);
                break;
            case BoundIndex index:
                AssignItem(assignment, index);
                break;
        }
    }

    /// <summary>The new value of an assignment's target, given its old one.</summary>
    private Code Combined(BoundAssignment assignment, Code old, Code value) => assignment.Operator is { } operation
        ? Arithmetic(operation, old, assignment.Target.Type, value, assignment.Value.Type, assignment.Target.Type, assignment)
        : value;
}
