using System.Collections.Concurrent;
using ModelDsl.Language.Tests.Support;
using ModelDsl.Spreading;

namespace ModelDsl.Language.Tests.Spreading;

/// <summary>A manager and its workers as threads of this process, which share nothing but the batches they exchange.</summary>
internal sealed class LocalCluster : IDisposable
{
    private readonly BlockingCollection<byte[]>[,] _mail;
    private readonly Task[] _workers;

    public LocalCluster(TestModel model, int workers, Setup? setup = null)
    {
        _mail = new BlockingCollection<byte[]>[workers + 1, workers + 1];
        for (var i = 0; i < _mail.Length; i++)
        {
            _mail[i / (workers + 1), i % (workers + 1)] = [];
        }

        Manager = Create();
        Manager.Spread(new Wire(_mail, 0));
        _workers =
        [
            .. Enumerable.Range(1, workers).Select(rank =>
                Task.Factory.StartNew(() => Create().Follow(new Wire(_mail, rank)), TaskCreationOptions.LongRunning)),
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

    public void Dispose()
    {
        Manager.EndSpread();
        Task.WaitAll(_workers);
    }

    private sealed class Wire(BlockingCollection<byte[]>[,] mail, int rank) : IExchange
    {
        public int Rank => rank;

        public int Size => mail.GetLength(0);

        public byte[][] Exchange(byte[][] outgoing)
        {
            for (var peer = 0; peer < Size; peer++)
            {
                mail[rank, peer].Add(outgoing[peer]);
            }

            return
            [
                .. Enumerable.Range(0, Size).Select(peer => mail[peer, rank].TryTake(out var batch, TimeSpan.FromMinutes(2))
                    ? batch
                    : throw new PeerLostException($"Rank {rank} heard nothing from rank {peer}.")),
            ];
        }
    }
}
