namespace ModelDsl.Studio.Http;

/// <summary>The part that is asked for of a list that grows without bound.</summary>
internal sealed record Paging(int Offset = 0, int Limit = 100)
{
    public List<T> Of<T>(IQueryable<T> ordered) => Offset >= 0 && Limit >= 1
        ? [.. ordered.Skip(Offset).Take(Limit)]
        : throw ApiException.Invalid("The offset counts from 0, and the limit from 1.");
}
