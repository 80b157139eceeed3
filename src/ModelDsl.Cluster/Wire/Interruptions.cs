using System.Diagnostics.CodeAnalysis;

namespace ModelDsl.Cluster.Wire;

/// <summary>
/// What a worker has heard of its manager's interruptions. Each names the exchange that the manager waits in, since it may come
/// early or late, and a host may go on with a run that it has interrupted.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The source has no timer or handle, and the run may still read its token.")]
internal sealed class Interruptions
{
    private readonly Lock _gate = new();
    private CancellationTokenSource _source = new();
    private long _lastInterrupted = -1;
    private long _next;

    public CancellationToken Token => _source.Token;

    public void Hear(long exchange)
    {
        lock (_gate)
        {
            _lastInterrupted = Math.Max(_lastInterrupted, exchange);
            if (exchange >= _next)
            {
                _source.Cancel();
            }
        }
    }

    public void CountExchange()
    {
        lock (_gate)
        {
            if (++_next > _lastInterrupted && _source.IsCancellationRequested)
            {
                _source = new CancellationTokenSource();
            }
        }
    }
}
