using ModelDsl.Cluster.Wire;

namespace ModelDsl.Cluster.Tests;

public sealed class InterruptionsTests
{
    private readonly Interruptions _heard = new();

    [Fact]
    public void One_that_comes_early_lasts_until_its_exchange_is_over()
    {
        _heard.Hear(exchange: 1);

        _heard.CountExchange();
        Assert.True(_heard.Token.IsCancellationRequested);
        _heard.CountExchange();
        Assert.False(_heard.Token.IsCancellationRequested);
    }

    [Fact]
    public void One_that_comes_late_is_dropped()
    {
        _heard.CountExchange();

        _heard.Hear(exchange: 0);

        Assert.False(_heard.Token.IsCancellationRequested);
    }
}
