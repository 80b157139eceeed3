namespace ModelDsl.CompilerServices;

/// <summary>The merging and splitting of agents, as the rest of the engine sees it.</summary>
public interface IDetail
{
    /// <summary>The third phase of an instant: splits, then merges.</summary>
    void Update(Context context);

    /// <summary>Splits whatever holds a merged row, because something is aimed at it. Returns the row.</summary>
    int Release(Table table, int row, Context context);

    /// <summary>Makes a merged row read as <c>restore</c> would rebuild it. Safe on any thread. Returns the row.</summary>
    int Refresh(Table table, int row, Context context);

    void RefreshAll(Context context);

    /// <summary>Visible state may have changed before this call, and does not again until the pass ends.</summary>
    void BeginReading();
}
