using System.Globalization;
using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>
/// Folds a sequence of values into 128 bits, the same on every platform. It tells runs apart; it is not cryptographic.
/// Start from <c>default</c>.
/// </summary>
public struct StateHasher
{
    private ulong _first;
    private ulong _second;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long value)
    {
        // A Feistel round: it can be undone given the value, so no later value erases an earlier difference.
        var mixed = Rng.Mix((_first ^ (ulong)value) + Rng.GoldenRatio);
        (_first, _second) = (_second + ulong.RotateLeft(mixed, 29), mixed);
    }

    /// <summary>By its bits, except that -0 is 0 and all NaNs are one.</summary>
    public void Add(double value) => Add(value == 0 ? 0 : double.IsNaN(value) ? -1 : BitConverter.DoubleToInt64Bits(value));

    public void Add(bool value) => Add(value ? 1L : 0L);

    public void Add(DateTime value) => Add(value.Ticks);

    public void Add(Vec value)
    {
        Add(value.X);
        Add(value.Y);
    }

    public void Add(string? value)
    {
        Add(value?.Length ?? -1L);
        for (var rest = value.AsSpan(); !rest.IsEmpty; rest = rest[Math.Min(4, rest.Length)..])
        {
            var packed = 0L;
            foreach (var letter in rest[..Math.Min(4, rest.Length)])
            {
                packed = (packed << 16) | letter;
            }

            Add(packed);
        }
    }

    /// <summary>Takes what <c>Add</c> takes, an int, byte, enum or <see cref="IHashable"/>; each may be optional.</summary>
    public void AddValue<T>(T value)
    {
        // The JIT keeps only the test that matches T.
        if (typeof(T) == typeof(string))
        {
            Add(Unsafe.As<T, string?>(ref value));
        }
        else if (!(TryAdd<T, long>(value) || TryAdd<T, double>(value) || TryAdd<T, int>(value) || TryAdd<T, byte>(value)
            || TryAdd<T, bool>(value) || TryAdd<T, DateTime>(value) || TryAdd<T, Vec>(value)))
        {
            AddBoxed(value);
        }
    }

    /// <summary>32 hexadecimal digits. More values may be added afterwards.</summary>
    public readonly string Finish()
    {
        var last = this;
        last.Add(0L);
        last.Add(0L);
        return string.Create(CultureInfo.InvariantCulture, $"{last._first:x16}{last._second:x16}");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryAdd<T, TPlain>(T value)
        where TPlain : struct
    {
        if (typeof(T) == typeof(TPlain))
        {
            AddPlain(Unsafe.As<T, TPlain>(ref value));
            return true;
        }

        if (typeof(T) == typeof(TPlain?))
        {
            var optional = Unsafe.As<T, TPlain?>(ref value);
            Add(optional.HasValue);
            AddPlain(optional.GetValueOrDefault());
            return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddPlain<T>(T value)
        where T : struct
    {
        if (typeof(T) == typeof(double))
        {
            Add(Unsafe.As<T, double>(ref value));
        }
        else if (typeof(T) == typeof(Vec))
        {
            Add(Unsafe.As<T, Vec>(ref value));
        }
        else if (typeof(T) == typeof(DateTime))
        {
            Add(Unsafe.As<T, DateTime>(ref value));
        }
        else
        {
            Add(Unsafe.SizeOf<T>() switch
            {
                sizeof(long) => Unsafe.As<T, long>(ref value),
                sizeof(int) => Unsafe.As<T, int>(ref value),
                _ => Unsafe.As<T, byte>(ref value),
            });
        }
    }

    private void AddBoxed(object? value)
    {
        Add(value is not null);
        switch (value)
        {
            case IHashable part:
                part.Hash(ref this);
                break;
            case Enum choice:
                Add(Convert.ToInt64(choice, CultureInfo.InvariantCulture));
                break;
            case not null:
                throw new NotSupportedException($"{value.GetType()} is not a type of the language.");
        }
    }
}
