namespace ModelDsl.CompilerServices;

/// <summary>Follows a run instant by instant, on the engine's own thread. It changes nothing.</summary>
internal interface IRunWatcher
{
    /// <summary>The run is about to go on from its start, a checkpoint or a pause.</summary>
    void GoingOn();

    /// <summary>The clock is about to move to this granule.</summary>
    void Approaching(long time);

    /// <summary>An event is about to run.</summary>
    void Running(RowTable table, int row);

    /// <summary>An instant is over in which a step ended or an event ran.</summary>
    void Passed();
}
