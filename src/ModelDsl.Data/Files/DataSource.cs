namespace ModelDsl.CompilerServices;

/// <summary>A file that a model names, with the options written after <c>with</c>.</summary>
public sealed record DataSource(string Path)
{
    /// <summary>The EPSG code of the file's coordinates.</summary>
    public int? Crs { get; init; }

    /// <summary>Counted from 1.</summary>
    public int? Band { get; init; }

    /// <summary>A date format such as <c>dd/MM/yyyy</c>.</summary>
    public string? Dates { get; init; }

    /// <summary>The <c>decimal</c> option: a point or a comma.</summary>
    public string? DecimalMark { get; init; }

    public string? Separator { get; init; }

    public string? Encoding { get; init; }

    /// <summary>The file to take from a zip or a folder.</summary>
    public string? Entry { get; init; }

    public bool Interpolate { get; init; }

    public bool Directed { get; init; }

    /// <summary>The columns that the model will ask for. They tell a table's header from the lines around it.</summary>
    internal IReadOnlyList<string> Wanted { get; init; } = [];

    internal DataSource For(IEnumerable<ColumnRequest> requests) =>
        this with { Wanted = [.. requests.Select(request => request.Column ?? request.Field)] };
}
