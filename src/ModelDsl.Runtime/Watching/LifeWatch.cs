using ModelDsl.CompilerServices;

namespace ModelDsl.Watching;

internal enum Passage
{
    Born,
    Died,
    Merged,
    Released,
}

internal readonly record struct LifeChange(Passage Passage, int Kind, long Id, int Cause = 0);

/// <summary>
/// Notes the rows that come and go, even within one instant. It listens as a column of positions does, so a table that is
/// not watched does nothing for it; the table's census then tells why each row came or went.
/// </summary>
internal sealed class LifeWatch : Column<bool>
{
    private readonly StateNames _names;
    private readonly long[] _births;
    private readonly long[,] _deaths;
    private (int Kind, long Id)? _leaver;

    public LifeWatch(RowTable table, StateNames names, int causes)
        : base(table, "watched", level: null, isBuffered: false)
    {
        (IsState, _names) = (false, names);
        (_births, _deaths) = (new long[table.KindNames.Length], new long[table.KindNames.Length, causes]);
        table.RegisterPlacement(this);
    }

    private List<LifeChange> Changes { get; set; } = [];

    /// <summary>The changes since the last call, in order.</summary>
    public List<LifeChange> Take()
    {
        SettleLeaver();

        // A checkpoint brings a census whose births and deaths were never seen here.
        for (var kind = 0; kind < _births.Length; kind++)
        {
            _births[kind] = Table.Census.Births(kind, kind);
            for (var cause = 0; cause < _deaths.GetLength(1); cause++)
            {
                _deaths[kind, cause] = Table.Census.Deaths(kind, kind, cause);
            }
        }

        (var taken, Changes) = (Changes, []);
        return taken;
    }

    internal override void Enter(int row)
    {
        SettleLeaver();
        var kind = Table.KindOf(row);
        var births = Table.Census.Births(kind, kind);
        Changes.Add(new LifeChange(births > _births[kind] ? Passage.Born : Passage.Released, kind, Table.IdOf(row)));
        _births[kind] = births;
    }

    // A death is counted only after its row has left.
    internal override void Leave(int row)
    {
        SettleLeaver();
        _leaver = (Table.KindOf(row), Table.IdOf(row));
        _names.Departed[(Table, Table.IdOf(row))] = Table.KindOf(row);
    }

    private void SettleLeaver()
    {
        if (_leaver is not var (kind, id))
        {
            return;
        }

        _leaver = null;
        for (var cause = 0; cause < _deaths.GetLength(1); cause++)
        {
            if (Table.Census.Deaths(kind, kind, cause) > _deaths[kind, cause])
            {
                _deaths[kind, cause]++;
                Changes.Add(new LifeChange(Passage.Died, kind, id, cause));
                return;
            }
        }

        Changes.Add(new LifeChange(Passage.Merged, kind, id));
    }
}
