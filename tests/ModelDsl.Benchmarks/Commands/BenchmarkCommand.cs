using System.CommandLine;
using ModelDsl.Benchmarks.Measuring;

namespace ModelDsl.Benchmarks.Commands;

/// <summary>A command that prints the machine and then its figures.</summary>
internal abstract class BenchmarkCommand : Command
{
    protected BenchmarkCommand(string name, string description)
        : base(name, description) => SetAction(arguments =>
        {
            Report.Machine();
            Measure(arguments);
        });

    protected abstract void Measure(ParseResult arguments);

    /// <summary>Adds an option for a whole number of at least 1.</summary>
    protected Option<int> AddCount(string name, string description, int? preset = null)
    {
        var option = new Option<int>(name) { Description = description };
        if (preset is { } value)
        {
            option.DefaultValueFactory = _ => value;
        }

        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && int.TryParse(token.Value, out var count) && count < 1)
            {
                result.AddError($"{name} must be at least 1.");
            }
        });
        Add(option);
        return option;
    }

    protected Option<double> AddWarmUp()
    {
        var option = new Option<double>("--warmup") { Description = "Seconds of untimed runs.", DefaultValueFactory = _ => 3 };
        Add(option);
        return option;
    }
}
