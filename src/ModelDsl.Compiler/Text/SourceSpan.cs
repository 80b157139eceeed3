namespace ModelDsl.Compiler.Text;

internal readonly record struct SourceSpan(SourceFile File, int Start, int Length)
{
    public int End => Start + Length;

    public int Line => File.PositionOf(Start).Line;

    public int Column => File.PositionOf(Start).Column;

    public string Text => File.Text.Substring(Start, Length);

    public SourceSpan To(SourceSpan last) => new(File, Start, last.End - Start);

    public override string ToString() => $"{File.Path}({Line},{Column})";
}
