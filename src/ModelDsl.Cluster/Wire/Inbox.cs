namespace ModelDsl.Cluster.Wire;

/// <summary>Puts batches together from pieces, which come in any order, and from peers that may be an exchange ahead.</summary>
internal sealed class Inbox(int size)
{
    // The waiting thread sleeps in Monitor.Wait, which a Lock does not offer.
    private readonly object _gate = new();
    private readonly Dictionary<long, Round> _rounds = [];
    private readonly long[] _pieces = new long[size];
    private long _next;
    private Exception? _fault;

    public void Add(Piece piece)
    {
        lock (_gate)
        {
            if (_fault is not null || piece.Exchange < _next)
            {
                return;
            }

            _pieces[piece.Sender]++;
            if (RoundOf(piece.Exchange).Add(piece) && piece.Exchange == _next)
            {
                Monitor.Pulse(_gate);
            }
        }
    }

    /// <summary>Waits for the next batch of every other rank. The place of this rank's own is left empty.</summary>
    public byte[][] Take()
    {
        lock (_gate)
        {
            var round = RoundOf(_next);
            while (!round.IsComplete)
            {
                _ = _fault is null ? Monitor.Wait(_gate) : throw _fault;
            }

            _rounds.Remove(_next++);
            return round.Batches;
        }
    }

    public void Fail(Exception fault)
    {
        lock (_gate)
        {
            _fault ??= fault;
            Monitor.Pulse(_gate);
        }
    }

    public long PiecesFrom(int sender)
    {
        lock (_gate)
        {
            return _pieces[sender];
        }
    }

    /// <summary>Whether the next batch of a sender is here.</summary>
    public bool HasNext(int sender)
    {
        lock (_gate)
        {
            return RoundOf(_next).Has(sender);
        }
    }

    /// <summary>Whether a sender that has begun so many exchanges has sent a batch that is not here.</summary>
    public bool Lacks(int sender, long begun)
    {
        lock (_gate)
        {
            return begun > _next && !HasNext(sender);
        }
    }

    private Round RoundOf(long exchange) =>
        _rounds.TryGetValue(exchange, out var round) ? round : _rounds[exchange] = new Round(size);

    private sealed class Round(int size)
    {
        private readonly int[] _filled = new int[size];
        private int _awaited = size - 1;

        public byte[][] Batches { get; } = new byte[size][];

        public bool IsComplete => _awaited == 0;

        public bool Has(int sender) => Batches[sender]?.Length == _filled[sender];

        public bool Add(Piece piece)
        {
            var batch = Batches[piece.Sender] ??= GC.AllocateUninitializedArray<byte>(piece.Length);
            piece.Bytes.CopyTo(batch.AsMemory(piece.Offset));
            _filled[piece.Sender] += piece.Bytes.Length;
            _awaited -= Has(piece.Sender) ? 1 : 0;
            return IsComplete;
        }
    }
}
