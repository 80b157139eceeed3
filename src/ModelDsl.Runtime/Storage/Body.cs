using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>The presence of a range of kinds on one layer.</summary>
public sealed class Body
{
    private readonly RowTable _table;
    private readonly int _firstKind;
    private readonly int _lastKind;

    public Body(RowTable table, string name, int firstKind, int lastKind, Level level, bool isSwitchable)
    {
        (_table, _firstKind, _lastKind, Level) = (table, firstKind, lastKind, level);
        Inactive = isSwitchable ? new Column<bool>(table, name + ".inactive", level, isBuffered: false) : null;
        Members = new Selection(table, firstKind, lastKind, this);
        table.Bodies = [.. table.Bodies, this];
    }

    public Level Level { get; }

    internal Selection Members { get; }

    /// <summary>Null where the model never deactivates this body.</summary>
    internal Column<bool>? Inactive { get; }

    internal Column? Placement { get; set; }

    [MethodImpl(Tuning.Inline)]
    public bool IsActive(int row) => Inactive is null || !Inactive.Values[row];

    public void SetActive(int row, bool isActive)
    {
        if (Inactive is null || IsActive(row) == isActive)
        {
            return;
        }

        var isAlive = _table.State[row] == RowState.Alive;
        if (isAlive)
        {
            _table.CountOccupant(row, -1);
            Placement?.Leave(row);
        }

        Inactive.Values[row] = !isActive;
        if (isAlive)
        {
            Placement?.Enter(row);
            _table.CountOccupant(row, 1);
        }

        _table.Touch();
    }

    [MethodImpl(Tuning.Inline)]
    internal bool BelongsTo(int kind) => kind >= _firstKind && kind <= _lastKind;
}
