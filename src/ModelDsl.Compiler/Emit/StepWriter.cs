using ModelDsl.Compiler.Lowering;

namespace ModelDsl.Compiler.Emit;

/// <summary>Writes lowered statements as C#.</summary>
internal sealed class StepWriter(SourceWriter output)
{
    public void Block(IEnumerable<Step> steps) => output.Block(() => Write(steps));

    private static string? OneLine(Step step) => step switch
    {
        DeclareStep declare => $"{declare.Type} {declare.Name} = {CodeWriter.Write(declare.Value)};",
        AssignStep assign => $"{CodeWriter.Write(assign.Target)} {assign.Operator} {CodeWriter.Write(assign.Value)};",
        CallStep { Call: CallCode call } => CodeWriter.Write(call) + ";",
        CallStep other => $"_ = {CodeWriter.Write(other.Call)};",
        JumpStep jump => jump.Operand is null ? jump.Keyword + ";" : $"{jump.Keyword} {CodeWriter.Write(jump.Operand)};",
        _ => null,
    };

    private void Write(IEnumerable<Step> steps)
    {
        foreach (var step in steps)
        {
            Write(step);
        }
    }

    private void Write(Step step)
    {
        switch (step)
        {
            case IfStep branch:
                Write(branch, "if");
                break;
            case ForStep loop:
                var advance = loop.Stride is ConstantCode { Value: 1 } ? "++" : $" += {CodeWriter.Write(loop.Stride)}";
                var (first, condition) = (CodeWriter.Write(loop.First), CodeWriter.Write(loop.Condition));
                output.Line($"for (var {loop.Counter} = {first}; {condition}; {loop.Counter}{advance})", step.Origin);
                Block(loop.Body);
                break;
            case WhileStep loop:
                output.Line($"while ({CodeWriter.Write(loop.Condition)})", step.Origin);
                Block(loop.Body);
                break;
            case SwitchStep choice:
                Write(choice);
                break;
            case TryStep attempt:
                Write(attempt);
                break;
            case LabelStep label:
                output.Unmapped($"{label.Label}: ;");
                break;
            default:
                output.Line(OneLine(step)!, step.Origin);
                break;
        }
    }

    private void Write(IfStep branch, string keyword)
    {
        var heading = $"{keyword} ({CodeWriter.Write(branch.Condition)})";
        if (branch is { Then: [JumpStep or CallStep], Else: [] } && branch.Then[0].Origin == branch.Origin)
        {
            output.Line($"{heading} {OneLine(branch.Then[0])}", branch.Origin);
            return;
        }

        output.Line(heading, branch.Origin);
        Block(branch.Then);
        if (branch.Else is [IfStep next])
        {
            Write(next, "else if");
        }
        else if (branch.Else.Count > 0)
        {
            output.Unmapped("else");
            Block(branch.Else);
        }
    }

    private void Write(SwitchStep choice)
    {
        output.Line($"switch ({CodeWriter.Write(choice.Value)})", choice.Origin);
        output.Block(() =>
        {
            foreach (var (labels, body) in choice.Cases)
            {
                var cases = labels.Select(label => $"case {CodeWriter.Write(label)}:").DefaultIfEmpty("default:");
                var leave = new JumpStep("break") { Origin = choice.Origin };
                output.Unmapped(string.Join(" ", cases));
                output.Indented(() => Write(body.LastOrDefault() is JumpStep ? body : body.Append(leave)));
            }
        });
    }

    private void Write(TryStep attempt)
    {
        output.Unmapped("try");
        Block(attempt.Body);
        if (attempt.Caught is not null)
        {
            var filter = attempt.Filter is null ? "" : $" when ({CodeWriter.Write(attempt.Filter)})";
            output.Line($"catch ({attempt.Caught} fault){filter}", attempt.Origin);
            Block(attempt.Catch);
        }

        if (attempt.Finally.Count > 0)
        {
            output.Unmapped("finally");
            Block(attempt.Finally);
        }
    }
}
