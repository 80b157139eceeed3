namespace ModelDsl.CompilerServices;

/// <summary>
/// The free agents that a role can take, in the order in which it prefers them. While groups form, agents are taken and
/// never given back, so each is passed over only once and a search costs about as much as it yields.
/// </summary>
public abstract class Candidates
{
    private bool _isCurrent;
    private long _lastId;

    private protected Candidates(Selection members) => Members = members;

    /// <summary>The row that <see cref="MoveNext"/> has found.</summary>
    public int Row { get; private protected set; }

    public double Distance { get; private protected set; }

    /// <summary>How many agents and parts of space all searches have looked at.</summary>
    internal long Visits { get; private protected set; }

    private protected Selection Members { get; }

    public abstract bool MoveNext();

    /// <summary>Agents may have moved, or become free. Those who are born from here on are no candidates.</summary>
    internal void Outdate() => (_isCurrent, _lastId) = (false, Members.Table.LastId);

    /// <summary>Comes before the candidates' table is split among workers.</summary>
    internal virtual void Spread()
    {
    }

    private protected void Prepare()
    {
        if (!_isCurrent)
        {
            Collect(Members.Rows);
            _isCurrent = true;
        }
    }

    private protected bool IsFree(int row) =>
        Members.Table.IdOf(row) <= _lastId && Members.Table.Engine.Detail!.IsFree(Members.Table, row);

    private protected abstract void Collect(ReadOnlySpan<int> rows);
}

/// <summary>Candidates in the order of their ids, for a role that shares no space with its group.</summary>
public sealed class Roster(Selection members) : Candidates(members)
{
    // A linked list over the rows, whose first entry is its head.
    private int[] _rows = [];
    private int[] _next = [];
    private int _at;

    public void Begin()
    {
        Prepare();
        _at = 0;
    }

    public override bool MoveNext()
    {
        for (var entry = _next[_at]; entry != 0; entry = _next[_at] = _next[entry])
        {
            Visits++;
            if (IsFree(_rows[entry]))
            {
                (_at, Row) = (entry, _rows[entry]);
                return true;
            }
        }

        return false;
    }

    private protected override void Collect(ReadOnlySpan<int> rows)
    {
        if (_rows.Length <= rows.Length)
        {
            (_rows, _next) = (new int[2 * rows.Length + 1], new int[2 * rows.Length + 1]);
        }

        rows.CopyTo(_rows.AsSpan(1));
        for (var entry = 0; entry < rows.Length; entry++)
        {
            _next[entry] = entry + 1;
        }

        _next[rows.Length] = 0;
    }
}
