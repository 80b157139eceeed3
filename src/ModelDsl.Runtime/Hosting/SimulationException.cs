namespace ModelDsl;

/// <summary>A fault in a model, its data or its run. The message is complete and meant for the modeller.</summary>
public class SimulationException : Exception
{
    internal SimulationException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}

/// <summary>A scenario, parameter or end time that the model does not accept.</summary>
public sealed class SettingsException : SimulationException
{
    internal SettingsException(string message)
        : base(message)
    {
    }
}

/// <summary>A file that cannot be read or written. The message names the file, the place and the cause.</summary>
public sealed class DataException : SimulationException
{
    internal DataException(string path, string cause, long? line = null, int? column = null, Exception? inner = null)
        : base($"{path}{Position(line, column)}: {cause}", inner) => (Place, Cause) = ((path, line), cause);

    internal (string Path, long? Line) Place { get; }

    internal string Cause { get; }

    private static string Position(long? line, int? column) =>
        line is null ? "" : column is null ? $"({line})" : $"({line},{column})";
}

/// <summary>A worker has ended, frozen or been cut off. A new simulation can go on from a checkpoint.</summary>
public sealed class WorkerLostException : SimulationException
{
    internal WorkerLostException(string message)
        : base(message)
    {
    }
}

/// <summary>A rule that could not go on, such as a division by zero.</summary>
public sealed class RunException : SimulationException
{
    internal RunException(string file, int line, int column, string cause, Exception? inner)
        : base($"{file}({line},{column}): {cause}", inner) => (File, Line, Column, Cause) = (file, line, column, cause);

    /// <summary>The <c>.mars</c> file.</summary>
    public string File { get; }

    public int Line { get; }

    internal int Column { get; }

    internal string Cause { get; }
}
