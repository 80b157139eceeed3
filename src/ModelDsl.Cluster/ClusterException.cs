namespace ModelDsl.Cluster;

/// <summary>A cluster that cannot be formed or kept. The message is complete and meant for the user.</summary>
internal sealed class ClusterException(string message, Exception? cause = null) : SimulationException(message, cause);
