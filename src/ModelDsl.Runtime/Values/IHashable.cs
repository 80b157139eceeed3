namespace ModelDsl.CompilerServices;

/// <summary>A part of the state that <see cref="StateHasher.AddValue"/> takes besides the plain values.</summary>
public interface IHashable
{
    void Hash(ref StateHasher hasher);
}
