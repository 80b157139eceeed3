using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>The cells of one body's agents. Where cells have a capacity, a simultaneous move is a claim.</summary>
public sealed class GridPlacement : Placement<int>
{
    private readonly Column<int>? _refused;

    public GridPlacement(Body body, string name, GridSpace space, bool isBuffered)
        : base(body, name, isBuffered)
    {
        Space = space;
        if (space.CountsOccupants)
        {
            Table.Counted = [.. Table.Counted, this];
        }

        _refused = isBuffered && space.CountsOccupants
            ? new Column<int>(Table, name + ".refused", null, false) { IsState = false }
            : null;
    }

    internal GridSpace Space { get; }

    internal override string Frame => $"{Space.Name} of {Space.Width} by {Space.Height}";

    [MethodImpl(Tuning.Inline)]
    public override void SetNow(int row, int value)
    {
        MoveVisible(row, value);
        Pending[row] = value;
    }

    /// <summary>Whether a move may end here. An agent can always stay where the others see it.</summary>
    [MethodImpl(Tuning.Inline)]
    public bool Accepts(int row, int cell) => cell >= 0 && (Space.HasRoom(cell) || cell == Values[row]);

    public void Claim(int row, int cell) => Pending[row] = cell;

    /// <summary>Whether the agent's last claim was for this cell and lost to another's.</summary>
    public bool WasRefused(int row, int cell) => _refused?.Values[row] == cell;

    [MethodImpl(Tuning.Hot)]
    internal void Count(int row, int change)
    {
        if (Members.Fits(row))
        {
            Space.Occupants[Values[row]] += change;
            Table.Partition?.NoteOccupancy(this, Values[row], change);
        }
    }

    [MethodImpl(Tuning.Hot)]
    internal override void Commit()
    {
        if (!Space.CountsOccupants)
        {
            base.Commit();
            return;
        }

        for (var row = 0; row < Table.Count; row++)
        {
            EnterClaim(row);
        }
    }

    internal override void Commit(ReadOnlySpan<int> rows)
    {
        if (!Space.CountsOccupants)
        {
            base.Commit(rows);
            return;
        }

        foreach (var row in rows)
        {
            EnterClaim(row);
        }
    }

    internal bool Occupies(int row) => Members.Contains(row);

    internal void SettleClaim(int row)
    {
        // Several rules or actions may each have entered the agent's one claim.
        if (Pending[row] == Values[row])
        {
            return;
        }

        if (Space.HasRoom(Pending[row]))
        {
            MoveVisible(row, Pending[row]);
        }
        else
        {
            _refused!.Values[row] = Pending[row];
            Pending[row] = Values[row];
        }
    }

    private void EnterClaim(int row)
    {
        _refused?.Values[row] = -1;
        if (Pending[row] != Values[row] && Table.Partition?.Owns(row) != false)
        {
            Table.Engine.Claims.Add(this, row);
        }
    }

    [MethodImpl(Tuning.Inline)]
    private void MoveVisible(int row, int cell)
    {
        if (Space.CountsOccupants && Members.Contains(row))
        {
            Space.Occupants[Values[row]]--;
            Space.Occupants[cell]++;
        }

        Relocate(row, cell);
    }
}
