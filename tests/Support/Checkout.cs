namespace ModelDsl.TestSupport;

/// <summary>Places in and beside the checkout that the tests run from.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot();

    /// <summary>Public data sets that are not part of the project. Most clones do not have them.</summary>
    public static string ExternalData { get; } = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data"));

    public static string? ExternalDataSkipReason =>
        Directory.Exists(ExternalData) ? null : "The external data sets are not beside this checkout.";

    public static string PathTo(string relative) => Path.Combine(Root, relative);

    public static string External(string relative) => Path.Combine(ExternalData, relative);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ModelDsl.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}

internal sealed class ExternalDataFactAttribute : FactAttribute
{
    public ExternalDataFactAttribute() => Skip = Checkout.ExternalDataSkipReason;
}

internal sealed class ExternalDataTheoryAttribute : TheoryAttribute
{
    public ExternalDataTheoryAttribute() => Skip = Checkout.ExternalDataSkipReason;
}
