namespace ModelDsl.Compiler.Lowering;

/// <summary>
/// An expression of the lowered form: plain operations on locals, arrays and the runtime. Names come from the compiler or
/// a <see cref="NameScope"/>; a model's text enters only as a <see cref="ConstantCode"/>, so it always stays data.
/// </summary>
internal abstract record Code
{
    public static Code Null { get; } = new ConstantCode(null);

    public static Code This { get; } = new NameCode("this");

    /// <summary>Whether the value cannot change between two uses, so that it needs no temporary.</summary>
    public virtual bool IsStable => false;

    public Code this[Code index] => new IndexCode(this, index);

    public static implicit operator Code(int value) => new ConstantCode(value);

    public static implicit operator Code(long value) => new ConstantCode(value);

    public static implicit operator Code(ulong value) => new ConstantCode(value);

    public static implicit operator Code(double value) => new ConstantCode(value);

    public static implicit operator Code(bool value) => new ConstantCode(value);

    public static Code operator +(Code left, Code right) => new BinaryCode(left, "+", right);

    public static Code operator -(Code left, Code right) => new BinaryCode(left, "-", right);

    public static Code operator *(Code left, Code right) => new BinaryCode(left, "*", right);

    public static Code operator /(Code left, Code right) => new BinaryCode(left, "/", right);

    public static Code operator !(Code operand) => operand switch
    {
        UnaryCode { Operator: "!" } not => not.Operand,
        BinaryCode { Operator: "==" } equal => equal with { Operator = "!=" },
        BinaryCode { Operator: "!=" } unequal => unequal with { Operator = "==" },
        _ => new UnaryCode("!", operand),
    };

    /// <summary>A member of the engine, a type, or a local that never changes.</summary>
    public static Code Name(string name) => new NameCode(name);

    public static Code Text(string? value) => new ConstantCode(value);

    public static Code Invoke(string method, params Code[] arguments) => new CallCode(Name(method), arguments);

    public static Code New(string type, params Code[] arguments) => new NewCode(type, arguments, []);

    public static Code List(IEnumerable<Code> items) => new ListCode([.. items]);

    /// <summary>For a property that is set only where it differs from its default.</summary>
    public static Code? ListIfAny(IEnumerable<Code> items) => items.ToList() is { Count: > 0 } all ? new ListCode(all) : null;

    /// <inheritdoc cref="ListIfAny"/>
    public static Code? TrueIf(bool holds) => holds ? true : null;

    public static Code Default(string type) => Name($"default({type})");

    public static Code If(Code condition, Code then, Code otherwise) => new ConditionalCode(condition, then, otherwise);

    /// <summary>Joins the conditions that are there; null if none is.</summary>
    public static Code? All(params Code?[] conditions) => Join("&&", conditions);

    public static Code? Any(params Code?[] conditions) => Join("||", conditions);

    public Code Dot(string member) => new MemberCode(this, member);

    public Code Call(string method, params Code[] arguments) => new CallCode(Dot(method), arguments);

    public Code Is(string comparison, Code other) => new BinaryCode(this, comparison, other);

    public Code As(string type) => new CastCode(type, this);

    public Code ByRef() => new UnaryCode("ref ", this);

    public Code Out() => new UnaryCode("out ", this);

    private static Code? Join(string connective, Code?[] conditions) =>
        conditions.OfType<Code>().Aggregate((Code?)null, (all, next) => all?.Is(connective, next) ?? next);
}

internal sealed record ConstantCode(object? Value) : Code
{
    public override bool IsStable => true;
}

internal sealed record NameCode(string Identifier, bool IsMutable = false) : Code
{
    public override bool IsStable => !IsMutable;
}

internal sealed record MemberCode(Code Target, string Member) : Code;

internal sealed record IndexCode(Code Target, Code Index) : Code;

internal sealed record CallCode(Code Method, IReadOnlyList<Code> Arguments) : Code;

internal sealed record UnaryCode(string Operator, Code Operand) : Code;

internal sealed record BinaryCode(Code Left, string Operator, Code Right) : Code;

internal sealed record ConditionalCode(Code Condition, Code Then, Code Else) : Code;

internal sealed record CastCode(string Type, Code Operand) : Code;

internal sealed record NewCode(string Type, IReadOnlyList<Code> Arguments, IReadOnlyList<(string Property, Code Value)> Settings)
    : Code
{
    /// <summary>Sets properties; those whose value is null are left out.</summary>
    public static Code With(string type, Code[] arguments, params (string Property, Code? Value)[] settings) =>
        new NewCode(
            type, arguments,
            [.. settings.Where(setting => setting.Value is not null).Select(setting => (setting.Property, setting.Value!))]);
}

internal sealed record ListCode(IReadOnlyList<Code> Items) : Code;

internal sealed record TupleCode(IReadOnlyList<Code> Items) : Code;

/// <summary>Only in the views that hosts use; rules run without delegates.</summary>
internal sealed record LambdaCode(string Parameter, Code Body) : Code;
