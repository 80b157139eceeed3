using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>One entry of the <see cref="EventList"/>.</summary>
internal readonly record struct EventEntry(long Time, long Order, long Payload) : IComparable<EventEntry>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBefore(long time, long order) => Time < time || (Time == time && Order < order);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBefore(in EventEntry other) => IsBefore(other.Time, other.Order);

    public int CompareTo(EventEntry other) => Time != other.Time ? Time.CompareTo(other.Time) : Order.CompareTo(other.Order);
}
