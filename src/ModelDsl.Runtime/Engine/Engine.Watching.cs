namespace ModelDsl.CompilerServices;

public abstract partial class Engine
{
    /// <summary>Set before the run starts. A watched run takes its instants one at a time.</summary>
    internal IRunWatcher? Watcher { get; set; }
}
