using System.Diagnostics.CodeAnalysis;

namespace ModelDsl.CompilerServices;

/// <summary>
/// Stops a rule. <see cref="Site"/> indexes the model's table of source places; the engine adds the agent and the
/// time and reports a <see cref="RunException"/>. A cause is a plain clause, such as "division by zero".
/// </summary>
public sealed class RuleException(int site, string cause, bool isAbsence = false, Exception? inner = null)
    : Exception(cause, inner)
{
    public int Site { get; } = site;

    /// <summary>There is no value rather than a wrong one, so a statistic reads as null.</summary>
    public bool IsAbsence { get; } = isAbsence;

    [DoesNotReturn]
    public static void Throw(int site, string cause) => throw new RuleException(site, cause);

    [DoesNotReturn]
    public static void ThrowAbsent(int site, string cause) => throw new RuleException(site, cause, isAbsence: true);
}
