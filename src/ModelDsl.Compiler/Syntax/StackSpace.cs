using System.Runtime.CompilerServices;

namespace ModelDsl.Compiler.Syntax;

internal static class StackSpace
{
    /// <summary>Whether this thread can safely call a few more methods.</summary>
    public static bool IsEnough()
    {
        try
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            return true;
        }
        catch (InsufficientExecutionStackException)
        {
            return false;
        }
    }
}
