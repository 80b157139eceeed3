using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Lowering;

/// <summary>A label that is placed only if something jumps to it.</summary>
internal sealed class Label(string name)
{
    public string Name { get; } = name;

    public bool IsUsed { get; set; }
}

/// <summary>Builds the steps of one method.</summary>
internal class StepBuilder
{
    /// <summary>The block that steps are being added to.</summary>
    public List<Step> Steps { get; private set; } = [];

    public SourceSpan? Origin { get; set; }

    protected NameScope Locals { get; } = new("c", "self", "fault", "first", "last", "due");

    public void Add(Step step) => Steps.Add(step with { Origin = Origin });

    public void Do(Code call) => Add(new CallStep(call));

    public void Assign(Code target, Code value, string assignment = "=") => Add(new AssignStep(target, assignment, value));

    public void Jump(string keyword, Code? operand = null) => Add(new JumpStep(keyword, operand));

    /// <summary>A value that can be used more than once.</summary>
    public Code Keep(Code value, string name = "t") => value.IsStable ? value : Declare(name, value);

    public Code Declare(string name, Code value, string type = "var", bool isMutable = false)
    {
        var local = Locals.Local(name);
        Add(new DeclareStep(type, local, value));
        return new NameCode(local, isMutable);
    }

    public Code Variable(string name, string type, Code? initial = null) =>
        Declare(name, initial ?? Code.Default(type), type, isMutable: true);

    /// <summary>Collects the steps that an action adds, in place of adding them.</summary>
    public List<Step> Nested(Action build)
    {
        var (outer, origin) = (Steps, Origin);
        var inner = Steps = [];
        build();
        (Steps, Origin) = (outer, origin);
        return inner;
    }

    /// <param name="condition">Null for always.</param>
    public void If(Code? condition, Action then, Action? otherwise = null)
    {
        if (condition is null)
        {
            then();
        }
        else
        {
            Add(new IfStep(condition, Nested(then), otherwise is null ? [] : Nested(otherwise)));
        }
    }

    /// <summary>Goes on with the loop's next round unless the condition, if there is one, holds.</summary>
    public void Only(Code? condition)
    {
        if (condition is not null)
        {
            If(!condition, () => Jump("continue"));
        }
    }

    public void For(string name, Code first, Code end, Action<Code> body)
    {
        var counter = Locals.Local(name);
        Add(new ForStep(counter, first, Code.Name(counter).Is("<", end), 1, Nested(() => body(Code.Name(counter)))));
    }

    public void While(Code condition, Action body) => Add(new WhileStep(condition, Nested(body)));

    private void Switch(Code value, IEnumerable<(int[] Labels, Action Body)> cases)
    {
        List<(int[], List<Step>)> built = [.. cases.Select(@case => (@case.Labels, Nested(@case.Body)))];
        if (built.Count > 0)
        {
            Add(new SwitchStep(value, built));
        }
    }

    /// <summary>One case for each item, labelled with its index.</summary>
    public void Switch<T>(Code index, IEnumerable<T> items, Action<T> body) =>
        Switch(index, items.Select((item, number) => Case(number, () => body(item))));

    public void Switch<T>(Code value, IEnumerable<T> items, Func<T, int> labelOf, Action<T> body, Action? otherwise = null)
    {
        var cases = items.Select(item => Case(labelOf(item), () => body(item))).ToList();
        if (cases.Count == 0)
        {
            otherwise?.Invoke();
        }
        else
        {
            Switch(value, otherwise is null ? cases : [.. cases, ([], otherwise)]);
        }
    }

    private static (int[] Labels, Action Body) Case(int label, Action body) => ([label], body);

    public Label NewLabel(string name) => new(Locals.Local(name));

    public void GoTo(Label label)
    {
        label.IsUsed = true;
        Jump("goto", Code.Name(label.Name));
    }

    public void Mark(Label label)
    {
        if (label.IsUsed)
        {
            Add(new LabelStep(label.Name));
        }
    }
}
