using System.Runtime.ExceptionServices;

namespace ModelDsl.Generators.Models;

/// <summary>Keeps the C# compiler's process safe from ours: from its exceptions, and from its need for stack.</summary>
internal static class Shelter
{
    // The syntax limits bound the recursion, but not to the 1 MB that an editor's threads have.
    private const int StackBytes = 64 << 20;

    /// <param name="onFault">Gives the result if the work throws. Cancellation is no fault, and is thrown on.</param>
    public static T Run<T>(Func<T> work, Func<Exception, T> onFault)
    {
        T result = default!;
        Exception? fault = null;
        var thread = new Thread(Work, StackBytes) { IsBackground = true };
        thread.Start();
        thread.Join();
        if (fault is OperationCanceledException)
        {
            ExceptionDispatchInfo.Capture(fault).Throw();
        }

        return fault is null ? result : onFault(fault);

        void Work()
        {
            try
            {
                result = work();
            }
            catch (Exception thrown)
            {
                fault = thrown;
            }
        }
    }
}
