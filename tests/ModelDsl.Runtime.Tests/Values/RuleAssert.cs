using ModelDsl.CompilerServices;

namespace ModelDsl.Runtime.Tests;

internal static class RuleAssert
{
    public const int Site = 17;

    /// <summary>Checks that the action stops a rule at <see cref="Site"/> with a cause that contains the given words.</summary>
    public static RuleException Stops(string cause, Action action)
    {
        var fault = Assert.Throws<RuleException>(action);
        Assert.Equal(Site, fault.Site);
        Assert.Contains(cause, fault.Message, StringComparison.Ordinal);
        return fault;
    }

    /// <summary>Checks that the action allocates nothing once it has run a few times.</summary>
    public static void SettlesWithoutAllocating(Action action)
    {
        for (var i = 0; i < 3; i++)
        {
            action();
        }

        var before = GC.GetAllocatedBytesForCurrentThread();
        action();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }
}
