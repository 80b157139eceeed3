namespace ModelDsl.Cluster.Wire;

/// <summary>
/// Notices peers that have ended, frozen or been cut off. Orleans' own probes stretch their patience on a busy machine, and
/// cannot know that a batch went missing with a connection that has since come back.
/// </summary>
internal sealed class Lookout : IDisposable
{
    // Time is counted in beats of this thread, so a pause of this process is never held against another.
    private const int MostSilentBeats = 12;
    private const int MostRefusals = 2;

    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(1);

    private readonly Node _node;
    private readonly Func<IEnumerable<SiloAddress>> _watched;
    private readonly Action<SiloAddress, string> _onLost;
    private volatile bool _isStopped;

    /// <param name="onLost">Gets the peer, and the rest of a sentence about it.</param>
    public Lookout(Node node, Func<IEnumerable<SiloAddress>> watched, Action<SiloAddress, string> onLost)
    {
        (_node, _watched, _onLost) = (node, watched, onLost);
        new Thread(Watch) { IsBackground = true, Name = "Cluster lookout" }.Start();
    }

    public static TimeSpan Patience => MostSilentBeats * Beat;

    public void Dispose() => _isStopped = true;

    private void Watch()
    {
        var pulses = new Dictionary<SiloAddress, Pulse>();
        for (; !_isStopped; Thread.Sleep(Beat))
        {
            pulses = _watched().Distinct().ToDictionary(peer => peer, peer => pulses.GetValueOrDefault(peer) ?? new Pulse());
            foreach (var (peer, pulse) in pulses)
            {
                if (Examine(peer, pulse) is { } verdict && !_isStopped)
                {
                    _onLost(peer, verdict);
                }
            }
        }
    }

    private string? Examine(SiloAddress peer, Pulse pulse)
    {
        var run = _node.Run is { HasFailed: false } current && current.Ranks.Contains(peer) ? current : null;
        var rank = run is null ? -1 : Array.IndexOf(run.Ranks, peer);
        var pieces = run?.Inbox.PiecesFrom(rank) ?? 0;
        var isAlive = pieces != pulse.Pieces;
        foreach (var ping in pulse.Pings.FindAll(ping => ping.Answer.IsCompleted))
        {
            pulse.Pings.Remove(ping);
            pulse.Refusals = ping.Answer.Exception is null ? 0 : pulse.Refusals + 1;
            isAlive |= ping.Answer.IsCompletedSuccessfully
                && (run is null || ping.Run != run.Id || !run.Inbox.Lacks(rank, ping.Answer.Result));
        }

        (pulse.Pieces, pulse.SilentBeats) = (pieces, isAlive ? 0 : pulse.SilentBeats + 1);
        pulse.Pings.Add((run?.Id ?? 0, Ping(peer, run?.Id ?? 0)));
        return pulse.Refusals >= MostRefusals ? "has ended, or cannot be reached"
            : pulse.SilentBeats >= MostSilentBeats ? $"has been silent for {MostSilentBeats} seconds: it is frozen or cut off"
            : null;
    }

    // A silo that is stopping throws at once, and this turns that into a failed task.
    private async Task<long> Ping(SiloAddress peer, int run) => await _node.Call<IPeerGrain>(peer).Ping(run);

    private sealed class Pulse
    {
        public List<(int Run, Task<long> Answer)> Pings { get; } = [];

        public long Pieces { get; set; }

        public int SilentBeats { get; set; }

        public int Refusals { get; set; }
    }
}
