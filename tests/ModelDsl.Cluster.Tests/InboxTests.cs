using ModelDsl.Cluster.Wire;
using ModelDsl.Spreading;

namespace ModelDsl.Cluster.Tests;

public sealed class InboxTests
{
    private readonly Inbox _inbox = new(size: 2);

    [Fact]
    public void Pieces_and_exchanges_may_come_in_any_order()
    {
        _inbox.Add(new Piece(1, Exchange: 1, Sender: 1, Length: 0, Offset: 0, default));
        _inbox.Add(new Piece(1, Exchange: 0, Sender: 1, Length: 3, Offset: 2, new byte[] { 3 }));
        _inbox.Add(new Piece(1, Exchange: 0, Sender: 1, Length: 3, Offset: 0, new byte[] { 1, 2 }));

        Assert.Equal([1, 2, 3], _inbox.Take()[1]);
        Assert.Empty(_inbox.Take()[1]);
    }

    [Fact]
    public void A_batch_is_lacking_only_once_its_sender_has_begun_that_exchange()
    {
        Assert.False(_inbox.Lacks(sender: 1, begun: 0));
        _inbox.Add(new Piece(1, 0, 1, Length: 2, Offset: 0, new byte[1]));
        Assert.True(_inbox.Lacks(sender: 1, begun: 1));
        _inbox.Add(new Piece(1, 0, 1, Length: 2, Offset: 1, new byte[1]));
        Assert.False(_inbox.Lacks(sender: 1, begun: 1));
    }

    [Fact]
    public async Task A_failure_wakes_the_thread_that_waits()
    {
        var waiting = Task.Run(_inbox.Take);

        _inbox.Fail(new PeerLostException("gone"));

        Assert.Equal("gone", (await Assert.ThrowsAsync<PeerLostException>(() => waiting)).Message);
    }
}
