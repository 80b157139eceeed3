using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>The language's arithmetic, which stops the run where C# would wrap round or carry on with NaN.</summary>
public static partial class Numbers
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Add(long a, long b, int site)
    {
        var sum = a + b;
        if (((a ^ sum) & (b ^ sum)) < 0)
        {
            ValueFault.OfInts(site, "{0} + {1} overflows an int", a, b);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Subtract(long a, long b, int site)
    {
        var difference = a - b;
        if (((a ^ b) & (a ^ difference)) < 0)
        {
            ValueFault.OfInts(site, "{0} - {1} overflows an int", a, b);
        }

        return difference;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Multiply(long a, long b, int site)
    {
        if ((a != (int)a || b != (int)b) && ProductOverflows(a, b))
        {
            ValueFault.OfInts(site, "{0} * {1} overflows an int", a, b);
        }

        return a * b;
    }

    /// <summary>Rounds down, also below zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Div(long a, long b, int site)
    {
        if (b <= 0)
        {
            return DivByNonPositive(a, b, site);
        }

        // For a negative a, the floor is ~(~a / b).
        var sign = a >> 63;
        return (long)((ulong)(a ^ sign) / (ulong)b) ^ sign;
    }

    /// <summary>Has the sign of the divisor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Mod(long a, long b, int site)
    {
        if (b <= 0)
        {
            return ModByNonPositive(a, b, site);
        }

        var rest = a % b;
        return rest + (b & (rest >> 63));
    }

    public static long Power(long a, long b, int site)
    {
        if (b < 0)
        {
            ValueFault.OfInts(site, "{0} ^ {1} is not an int; write the base as a real, such as {0}.0", a, b);
        }

        long result = 1, factor = a;
        for (var rest = b; rest > 0; rest >>= 1)
        {
            var times = (rest & 1) == 1 ? factor : 1;
            if (ProductOverflows(result, times) || (rest > 1 && ProductOverflows(factor, factor)))
            {
                ValueFault.OfInts(site, "{0} ^ {1} overflows an int", a, b);
            }

            result *= times;
            factor *= factor;
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Negate(long a, int site)
    {
        if (a == long.MinValue)
        {
            ValueFault.OfInts(site, "the opposite of {0} overflows an int", a);
        }

        return -a;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Abs(long a, int site)
    {
        if (a == long.MinValue)
        {
            ValueFault.OfInts(site, "abs({0}) overflows an int", a);
        }

        return (a ^ (a >> 63)) - (a >> 63);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Clamp(long x, long low, long high, int site)
    {
        if (low > high)
        {
            ValueFault.OfInts(site, ClampRange, low, high);
        }

        return Math.Min(Math.Max(x, low), high);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Sign(long x) => Math.Sign(x);

    private static bool ProductOverflows(long a, long b) => Math.BigMul(a, b, out var low) != low >> 63;

    private static long DivByNonPositive(long a, long b, int site)
    {
        if (b == 0)
        {
            ValueFault.ByZero(site, "div", a);
        }

        if (a == long.MinValue && b == -1)
        {
            ValueFault.OfInts(site, "{0} div {1} overflows an int", a, b);
        }

        var (quotient, rest) = Math.DivRem(a, b);
        return rest > 0 ? quotient - 1 : quotient;
    }

    private static long ModByNonPositive(long a, long b, int site)
    {
        if (b == 0)
        {
            ValueFault.ByZero(site, "mod", a);
        }

        var rest = b == -1 ? 0 : a % b;
        return rest > 0 ? rest + b : rest;
    }
}
