namespace ModelDsl.CompilerServices;

internal static class Moves
{
    public static void CheckDistance(double distance, int site)
    {
        if (!(distance >= 0))
        {
            Refuse(distance, site);
        }
    }

    private static void Refuse(double distance, int site) =>
        RuleException.Throw(site, $"cannot move toward something by {Texts.Of(distance)}; the distance must be zero or more");
}
