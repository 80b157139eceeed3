using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Lowering;

/// <summary>Numbers the places that a run error can name. Passing a number costs nothing until something fails.</summary>
internal sealed class Sites
{
    private readonly Dictionary<(SourceFile, int), int> _numbers = [];

    /// <param name="model">Site 0, for faults that have no better place.</param>
    public Sites(SourceSpan model) => Of(model);

    public List<SourceSpan> All { get; } = [];

    public Code Of(SourceSpan span)
    {
        if (!_numbers.TryGetValue((span.File, span.Start), out var number))
        {
            _numbers[(span.File, span.Start)] = number = All.Count;
            All.Add(span);
        }

        return number;
    }
}
