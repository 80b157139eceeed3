namespace ModelDsl.Benchmarks.Measuring;

/// <summary>A measurement that cannot be taken. The message is complete.</summary>
internal sealed class BenchmarkException(string message) : Exception(message);
