namespace ModelDsl.CompilerServices;

internal static class WarmUp
{
    /// <summary>Discards what the tallies and the averages over time have gathered so far.</summary>
    public static void End(Engine engine)
    {
        foreach (var tally in engine.OtherState.OfType<Tally>())
        {
            tally.Reset();
        }

        engine.Averages.ForEach(average => average.Reset());
    }
}
