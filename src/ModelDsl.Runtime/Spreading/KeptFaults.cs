using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

/// <summary>
/// The faults that workers have met for an observer, by id. They stop no run: the manager throws one if it comes to that agent.
/// </summary>
internal sealed class KeptFaults : Dictionary<long, RuleException>
{
    public void Write(StateWriter writer)
    {
        writer.Write(Count);
        foreach (var (id, fault) in this)
        {
            writer.Write(id);
            writer.Write(fault.Site);
            writer.Write(fault.Message);
            writer.Write(fault.IsAbsence);
        }
    }

    public void Read(StateReader reader)
    {
        for (var count = reader.Read<int>(); count > 0; count--)
        {
            this[reader.Read<long>()] = new RuleException(reader.Read<int>(), reader.Read<string>(), reader.Read<bool>());
        }
    }
}
