using System.Collections.Concurrent;
using ModelDsl.Language.Tests.Support;
using ModelDsl.Spreading;

namespace ModelDsl.Language.Tests.Spreading;

/// <summary>A manager and its workers as threads of this process, which share nothing but the batches they exchange.</summary>
internal sealed class LocalCluster : IDisposable
{
    private readonly BlockingCollection<byte[]>[,] _mail;
    private readonly Task[] _workers;

    /// <param name="isShortOfMemory">Whether no process can spare any for holding a split type whole.</param>
    public LocalCluster(TestModel model, int workers, Setup? setup = null, bool isShortOfMemory = false)
    {
        _mail = new BlockingCollection<byte[]>[workers + 1, workers + 1];
        for (var i = 0; i < _mail.Length; i++)
        {
            _mail[i / (workers + 1), i % (workers + 1)] = [];
        }

        (Received, Manager) = (new long[workers + 1], Create());
        Manager.Spread(new Wire(this, 0));
        if (isShortOfMemory)
        {
            Manager.Engine.Spread!.SpareBytes = 0;
        }

        Workers = [.. Enumerable.Range(1, workers).Select(_ => Create())];
        _workers =
        [
            .. Workers.Select((worker, index) =>
                Task.Factory.StartNew(() => worker.Follow(new Wire(this, index + 1)), TaskCreationOptions.LongRunning)),
        ];

        // Even the smallest pass is divided.
        Simulation Create()
        {
            var simulation = model.Create(setup);
            simulation.Engine.Team.AlwaysShares = true;
            return simulation;
        }
    }

    public Simulation Manager { get; }

    public IReadOnlyList<Simulation> Workers { get; }

    /// <summary>The bytes that each rank has been sent by the others.</summary>
    public long[] Received { get; }

    public void Dispose()
    {
        Manager.EndSpread();
        Task.WaitAll(_workers);
    }

    private sealed class Wire(LocalCluster cluster, int rank) : IExchange
    {
        private readonly BlockingCollection<byte[]>[,] _mail = cluster._mail;

        public int Rank => rank;

        public int Size => _mail.GetLength(0);

        public byte[][] Exchange(byte[][] outgoing)
        {
            for (var peer = 0; peer < Size; peer++)
            {
                Interlocked.Add(ref cluster.Received[peer], peer == rank ? 0 : outgoing[peer].Length);
                _mail[rank, peer].Add(outgoing[peer]);
            }

            return
            [
                .. Enumerable.Range(0, Size).Select(peer => _mail[peer, rank].TryTake(out var batch, TimeSpan.FromMinutes(2))
                    ? batch
                    : throw new PeerLostException($"Rank {rank} heard nothing from rank {peer}.")),
            ];
        }
    }
}
