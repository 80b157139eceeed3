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

    /// <summary>As with <c>/</c>, a statistic or a record that meets this has no value.</summary>
    [DoesNotReturn]
    public static void ByZero(int site, string operation, long a) =>
        RuleException.ThrowAbsent(site, $"division by zero in {Texts.Of(a)} {operation} 0");

    /// <inheritdoc cref="ByZero(int, string, long)"/>
    [DoesNotReturn]
    public static void ByZero(int site, string operation, double a) =>
        RuleException.ThrowAbsent(site, $"division by zero in {Texts.Of(a)} {operation} 0");

    [DoesNotReturn]
    public static void OfInts(int site, string format, long a, long b = 0) =>
        throw new RuleException(site, string.Format(CultureInfo.InvariantCulture, format, a, b));
}
