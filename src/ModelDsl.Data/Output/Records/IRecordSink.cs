namespace ModelDsl.Data.Output.Records;

/// <param name="Date">Null without a calendar.</param>
internal readonly record struct Moment(double Time, DateTime? Date);

/// <summary>Takes the rows of one record. Disposing releases it, and drops what was not flushed.</summary>
internal interface IRecordSink : IDisposable
{
    void WriteRow(Moment moment, ReadOnlySpan<object?> values);

    void EndSample(Moment moment);

    /// <summary>Makes the finished samples readable.</summary>
    void Flush();

    /// <summary>Flushes, and waits until the samples would survive a power cut.</summary>
    void Sync() => Flush();

    /// <summary>The last flush.</summary>
    void Finish() => Flush();
}
