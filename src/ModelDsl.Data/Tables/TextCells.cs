using System.Buffers;
using System.Collections;
using System.Text;

namespace ModelDsl.Data.Tables;

/// <summary>The cells of a column, packed as UTF-8: a string for each would take several times the size of the file.</summary>
internal sealed class TextCells : IReadOnlyList<string>
{
    private readonly ArrayBufferWriter<byte> bytes = new();
    private readonly List<int> starts = [0];

    public int Count => starts.Count - 1;

    public string this[int index] => Encoding.UTF8.GetString(bytes.WrittenSpan[starts[index]..starts[index + 1]]);

    public void Add(string cell)
    {
        Encoding.UTF8.GetBytes(cell, bytes);
        starts.Add(bytes.WrittenCount);
    }

    public IEnumerator<string> GetEnumerator() => Enumerable.Range(0, Count).Select(i => this[i]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
