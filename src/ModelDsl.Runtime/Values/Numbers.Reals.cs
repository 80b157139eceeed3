using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

public static partial class Numbers
{
    private const string ClampRange = "clamp needs a range from low to high, but got {0} to {1}";
    private const double IntLimit = 9223372036854775808.0;

    [MethodImpl(Tuning.Inline)]
    public static double Divide(double a, double b, int site)
    {
        if (b == 0)
        {
            RuleException.ThrowAbsent(site, "division by zero");
        }

        return a / b;
    }

    [MethodImpl(Tuning.Inline)]
    public static Vec Divide(Vec a, double b, int site) => b != 0 ? a / b : new(Divide(a.X, b, site), 0);

    [MethodImpl(Tuning.Inline)]
    public static long Div(double a, double b, int site)
    {
        if (b == 0)
        {
            ValueFault.ByZero(site, "div", a);
        }

        return Floor(a / b, site);
    }

    /// <summary>
    /// What is left after <see cref="Div(double, double, int)"/>, so 1 mod 0.1 is 0. It has the sign of the divisor, and is
    /// always smaller.
    /// </summary>
    [MethodImpl(Tuning.Inline)]
    public static double Mod(double a, double b, int site) => a >= 0 && a < b ? a : Reduce(a, b, site);

    [MethodImpl(Tuning.Inline)]
    public static double Power(double a, double b, int site)
    {
        var power = b == 2 ? a * a : Math.Pow(a, b);
        if (!double.IsFinite(power))
        {
            ValueFault.OfReals(site, PowerFault(a, power), a, b);
        }

        return power;
    }

    [MethodImpl(Tuning.Inline)]
    public static long Floor(double x, int site) => ToInt(Math.Floor(x), site);

    [MethodImpl(Tuning.Inline)]
    public static long Ceil(double x, int site) => ToInt(Math.Ceiling(x), site);

    /// <summary>Takes halves away from zero.</summary>
    [MethodImpl(Tuning.Inline)]
    public static long Round(double x, int site) => ToInt(Math.Round(x, MidpointRounding.AwayFromZero), site);

    [MethodImpl(Tuning.Inline)]
    public static double Sqrt(double x, int site) =>
        Math.Sqrt(Require(x >= 0, x, "sqrt needs a number of 0 or more, but got {0}", site));

    [MethodImpl(Tuning.Inline)]
    public static double Ln(double x, int site) => Math.Log(Require(x > 0, x, "ln needs a number above 0, but got {0}", site));

    [MethodImpl(Tuning.Inline)]
    public static double Log10(double x, int site) =>
        Math.Log10(Require(x > 0, x, "log10 needs a number above 0, but got {0}", site));

    [MethodImpl(Tuning.Inline)]
    public static double Asin(double x, int site) =>
        Math.Asin(Require(Math.Abs(x) <= 1, x, "asin needs a number from -1 to 1, but got {0}", site));

    [MethodImpl(Tuning.Inline)]
    public static double Acos(double x, int site) =>
        Math.Acos(Require(Math.Abs(x) <= 1, x, "acos needs a number from -1 to 1, but got {0}", site));

    [MethodImpl(Tuning.Inline)]
    public static double Exp(double x, int site) =>
        Math.Exp(Require(x <= 709.782712893384, x, "exp({0}) overflows a real", site));

    [MethodImpl(Tuning.Inline)]
    public static double Clamp(double x, double low, double high, int site)
    {
        if (!(low <= high))
        {
            ValueFault.OfReals(site, ClampRange, low, high);
        }

        return x < low ? low : x > high ? high : x;
    }

    [MethodImpl(Tuning.Inline)]
    public static long Sign(double x) => (x > 0 ? 1 : 0) - (x < 0 ? 1 : 0);

    [MethodImpl(Tuning.Inline)]
    private static long ToInt(double whole, int site) =>
        double.ConvertToIntegerNative<long>(Require(whole >= -IntLimit && whole < IntLimit, whole, "{0} overflows an int", site));

    [MethodImpl(Tuning.Inline)]
    private static double Require(bool holds, double x, string format, int site)
    {
        if (!holds)
        {
            ValueFault.OfReals(site, format, x);
        }

        return x;
    }

    private static string PowerFault(double a, double power) =>
        double.IsNaN(power) ? "({0}) ^ {1} is not a real number"
        : a == 0 ? "division by zero in {0} ^ {1}"
        : "{0} ^ {1} overflows a real";

    [MethodImpl(Tuning.Apart)]
    private static double Reduce(double a, double b, int site)
    {
        if (b < 0)
        {
            return double.IsFinite(a) ? 0 - Reduce(-a, -b, site) : Reduce(a, -b, site);
        }

        var quotient = Math.Floor(a / b);
        var rest = a - quotient * b;
        if (!(Math.Abs(quotient) < uint.MaxValue && double.IsFinite(rest)))
        {
            // The product has lost the digits that matter, and only the slow, exact remainder will do.
            rest = a % b;
            if (b == 0)
            {
                ValueFault.ByZero(site, "mod", a);
            }

            if (double.IsNaN(rest))
            {
                ValueFault.OfReals(site, "{0} mod {1} is not a real number", a, b);
            }

            rest += rest < 0 ? b : 0;
        }

        return rest <= 0 ? 0 : rest < b ? rest : Math.BitDecrement(b);
    }
}
