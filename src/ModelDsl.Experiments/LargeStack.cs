using System.Runtime.ExceptionServices;

namespace ModelDsl.Experiments;

/// <summary>Work on a thread of its own, with room for deep recursion. The room costs nothing until it is used.</summary>
internal sealed class LargeStack
{
    private const int Bytes = 256 << 20;

    private readonly Thread _thread;
    private ExceptionDispatchInfo? _fault;

    private LargeStack(Action work) => _thread = new Thread(() => Run(work), Bytes) { IsBackground = true };

    public static LargeStack Start(Action work)
    {
        var started = new LargeStack(work);
        started._thread.Start();
        return started;
    }

    /// <summary>Waits for the work, and throws what it threw.</summary>
    public void Join()
    {
        _thread.Join();
        _fault?.Throw();
    }

    private void Run(Action work)
    {
        try
        {
            work();
        }
        catch (Exception fault)
        {
            _fault = ExceptionDispatchInfo.Capture(fault);
        }
    }
}
