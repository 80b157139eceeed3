namespace ModelDsl.Benchmarks.Baselines;

/// <summary>A sample's rules in hand-tuned C#. The constructor does the set-up.</summary>
internal interface IBaseline
{
    void Run();

    /// <summary>The statistic that has this name in the sample.</summary>
    double Read(string statistic);
}
