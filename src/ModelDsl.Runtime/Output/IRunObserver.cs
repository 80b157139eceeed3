using ModelDsl.CompilerServices;

namespace ModelDsl.Output;

/// <summary>Receives a run's records as they fall due. Times are in the model's time unit.</summary>
internal interface IRunObserver
{
    /// <summary>The values are valid only during the call.</summary>
    void WriteRow(RecordInfo record, double time, ReadOnlySpan<object?> values);

    void WriteHeatmap(RecordInfo record, double time, Heatmap map);

    /// <summary>The record is complete for this time, even if it had no rows.</summary>
    void EndSample(RecordInfo record, double time);
}
