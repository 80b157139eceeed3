using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace ModelDsl.CompilerServices;

/// <summary>
/// Stops a rule over its values. Each method only throws, so the JIT knows that it never returns and keeps the call, and
/// all the formatting, out of the caller's hot path.
/// </summary>
internal static class ValueFault
{
    [DoesNotReturn]
    public static void OfReals(int site, string format, double a, double b = 0, double c = 0) =>
        throw new RuleException(site, string.Format(CultureInfo.InvariantCulture, format, Texts.Of(a), Texts.Of(b), Texts.Of(c)));

    [DoesNotReturn]
    public static void OfInts(int site, string format, long a, long b = 0) =>
        throw new RuleException(site, string.Format(CultureInfo.InvariantCulture, format, a, b));
}
