using ModelDsl.Spreading;

namespace ModelDsl.CompilerServices;

/// <summary>
/// A value that an observer needs of each agent or cell, and that depends on others. The workers have those at hand, so they
/// work it out. The manager still adds the values up in the order of the ids.
/// </summary>
public abstract class Survey : IPass
{
    private protected Survey(RowTable table) => Table = table;

    /// <summary>Whether the values come from the workers.</summary>
    public bool IsRemote => Table.Engine.Spread is { HasParts: true, IsLockstep: false, Rank: 0 };

    internal RowTable Table { get; }

    internal Needs Needs { get; } = new() { IsSurvey = true };

    internal int[] Rows { get; set; } = [];

    void IPass.Run(Context context, int first, int end)
    {
        foreach (var row in Rows.AsSpan(first..end))
        {
            Evaluate(context, row);
        }
    }

    /// <summary>Writes what has been worked out since the last answer.</summary>
    internal abstract void Answer(StateWriter writer);

    private protected abstract void Evaluate(Context context, int row);
}

/// <param name="evaluate">Sets the value for a row, or says that there is none.</param>
public sealed class Survey<T>(RowTable table, Func<Context, int, bool> evaluate) : Survey(table)
{
    private readonly Dictionary<long, T> _values = [];
    private readonly KeptFaults _faults = [];
    private (long Epoch, long Page) _held = (-1, 0);

    public T Value { get; set; } = default!;

    /// <summary>Does on the manager what evaluating the row did on its worker.</summary>
    public bool Read(int row)
    {
        var (spread, id) = (Table.Engine.Spread!, Table.IdOf(row));
        var page = id / spread.PageSize;
        if (_held != (spread.Epoch, page))
        {
            Forget();
            spread.AskForSurvey(this, page * spread.PageSize).ForEach(reply => Take(reply.Reader));
            _held = (spread.Epoch, page);
        }

        if (_values.TryGetValue(id, out var value))
        {
            Value = value;
            return true;
        }

        return _faults.TryGetValue(id, out var fault) ? throw fault : false;
    }

    internal override void Answer(StateWriter writer)
    {
        writer.WriteAll(_values.Keys);
        writer.WriteAll(_values.Values);
        _faults.Write(writer);
        Forget();
    }

    private protected override void Evaluate(Context context, int row)
    {
        try
        {
            if (evaluate(context, row) && !context.HasMissed)
            {
                _values[Table.IdOf(row)] = Value;
            }
        }
        catch (RuleException fault) when (!context.HasMissed)
        {
            // The observer may never come to this row.
            _faults[Table.IdOf(row)] = fault;
        }
    }

    private void Forget()
    {
        _values.Clear();
        _faults.Clear();
    }

    private void Take(StateReader reader)
    {
        foreach (var (id, value) in reader.ReadAll<long>().Zip(reader.ReadAll<T>()))
        {
            _values[id] = value;
        }

        _faults.Read(reader);
    }
}
