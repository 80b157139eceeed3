namespace ModelDsl.Language.Tests.Spreading;

/// <summary>Puts a model together from seeded choices. It must have a positive parameter <c>reach</c>.</summary>
internal abstract class ModelWriter(int seed)
{
    protected Random Random { get; } = new(seed);

    protected string OneOf(params string[] choices) => choices[Random.Next(choices.Length)];

    // Each has a block of its own, for its locals.
    protected string Some(string[] statements, int count) =>
        string.Join("\n", Enumerable.Range(0, count).Select(_ => $"if reach > 0 {{ {OneOf(statements)} }}"));
}
