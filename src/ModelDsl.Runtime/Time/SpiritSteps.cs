using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>A spirit has no clock of its own: its step lasts from one step of an active body to the next of any.</summary>
public static class SpiritSteps
{
    /// <summary>Whether an active body of this agent begins a step now. If so, <c>dt</c> becomes the spirit's step.</summary>
    [MethodImpl(Tuning.Inline)]
    public static bool Begin(Context context, RowTable table, int row)
    {
        var (clock, kind, begins, end) = (table.Engine.Clock, table.KindOf(row), false, Clock.Never);
        foreach (var body in table.Bodies)
        {
            if (body.BelongsTo(kind) && body.Level.HasClock && body.IsActive(row))
            {
                begins |= body.Level.Began == clock.Granules;
                end = Math.Min(end, body.Level.End);
            }
        }

        if (begins)
        {
            context.Dt = clock.SecondsOf(end - clock.Granules);
        }

        return begins;
    }

    /// <summary>For a shared spirit, which keeps to the levels of its members' bodies. Always true.</summary>
    [MethodImpl(Tuning.Inline)]
    public static bool Begin(Context context, Clock clock, ReadOnlySpan<Level> levels)
    {
        var end = Clock.Never;
        foreach (var level in levels)
        {
            end = level.HasClock ? Math.Min(end, level.End) : end;
        }

        context.Dt = clock.SecondsOf(end - clock.Granules);
        return true;
    }
}
