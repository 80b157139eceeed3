namespace ModelDsl.Language.Tests.Support;

/// <summary>How a test runs a model.</summary>
internal sealed record Setup
{
    public string? Scenario { get; init; }

    public long Seed { get; init; } = 1;

    public int Threads { get; init; } = 1;

    public bool Optimises { get; init; } = true;

    public double? Until { get; init; }

    public string? DataDirectory { get; init; }

    public bool FullDetail { get; init; }

    public Action<string>? OnWarning { get; init; }

    public IReadOnlyList<(string Name, object Value)> Parameters { get; init; } = [];

    public Setup With(string parameter, object value) => this with { Parameters = [.. Parameters, (parameter, value)] };
}
