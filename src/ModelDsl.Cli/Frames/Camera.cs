using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ModelDsl.CompilerServices;

namespace ModelDsl.Cli.Frames;

internal delegate Chunk StoreBytes(ReadOnlySpan<byte> bytes);

/// <summary>The rows of one page, and the buffer that takes one column of them.</summary>
internal readonly record struct Exposure(int First, int Count, ArrayBufferWriter<byte> Buffer)
{
    /// <summary>Room for a value of each row.</summary>
    public Span<T> Values<T>()
        where T : struct => Append<T>(Count);

    public Span<T> Append<T>(int count)
        where T : struct
    {
        var length = count * Unsafe.SizeOf<T>();
        var room = Buffer.GetSpan(length)[..length];
        Buffer.Advance(length);
        return MemoryMarshal.Cast<byte, T>(room);
    }
}

internal sealed record ColumnSource(ColumnHeader Header, Action<Exposure> Write)
{
    public ColumnSource(ColumnRole role, Packing type, Action<Exposure> write)
        : this(new ColumnHeader(role, type), write)
    {
    }

    /// <summary>For what is slow to work out: it is worked out again only when the version has changed.</summary>
    public ColumnSource Remembered(Func<long> version)
    {
        Dictionary<int, (long Version, byte[] Bytes)> pages = [];
        return new ColumnSource(Header, page =>
        {
            if (pages.TryGetValue(page.First, out var known) && known.Version == version())
            {
                page.Buffer.Write(known.Bytes);
                return;
            }

            Write(page);
            pages[page.First] = (version(), page.Buffer.WrittenSpan.ToArray());
        });
    }
}

/// <summary>Takes the frames of one layer. It only reads the run.</summary>
internal abstract class Camera(LayerHeader header, IReadOnlyList<ColumnSource> columns)
{
    private readonly ArrayBufferWriter<byte> _buffer = new();

    public LayerHeader Header { get; } = header with { Columns = [.. columns.Select(column => column.Header)] };

    /// <summary>Null if nothing can have changed.</summary>
    public abstract Frame? Shoot(StoreBytes store);

    protected void AddPages(List<Page> pages, int rows, StoreBytes store, int from = 0)
    {
        for (var first = from; first < rows; first += Frame.PageRows)
        {
            var (page, chunks) = (new Exposure(first, Math.Min(Frame.PageRows, rows - first), _buffer), new Chunk[columns.Count]);
            for (var column = 0; column < chunks.Length; column++)
            {
                _buffer.ResetWrittenCount();
                columns[column].Write(page);
                chunks[column] = store(_buffer.WrittenSpan);
            }

            pages.Add(new Page(page.Count, chunks));
        }
    }
}

/// <summary>For an area or a raster, which changes only when another file is read.</summary>
internal sealed class BackdropCamera(LayerHeader header, ColumnSource column, int rows, Func<object> version)
    : Camera(header, [column])
{
    private object? _shot;

    public override Frame? Shoot(StoreBytes store)
    {
        if (version().Equals(_shot))
        {
            return null;
        }

        List<Page> pages = [];
        AddPages(pages, rows, store);
        _shot = version();
        return new Frame([[]], pages);
    }
}

/// <summary>Pages follow the table's rows, dead ones included, so that a death changes only the column of styles.</summary>
internal sealed class TableCamera(
    LayerHeader header, IReadOnlyList<ColumnSource> columns, Simulation simulation, RowTable table, Painter painter)
    : Camera(header, columns)
{
    public override Frame Shoot(StoreBytes store)
    {
        List<Page> pages = [];
        try
        {
            simulation.Inspect(painter.LooksAround, () =>
            {
                if (table.Partition is not { } part)
                {
                    AddPages(pages, table.Count, store);
                    return;
                }

                // What a look borrowed on the way would lie among the rows of a page.
                if (painter.LooksAround)
                {
                    part.Loans.BorrowAll();
                }

                foreach (var rows in table.Pages(RowState.Alive))
                {
                    foreach (var (first, end) in RunsOf(rows))
                    {
                        AddPages(pages, end, store, from: first);
                    }
                }
            });
        }
        catch (RunException fault) when (!painter.HasFailed)
        {
            simulation.Engine.Options.OnWarning?.Invoke($"{fault.Message}. From here on, {Header.Name} is drawn without 'show'.");
            painter.HasFailed = true;
            return Shoot(store);
        }

        return new Frame(painter.Texts, pages);
    }

    // The agents that a field names are borrowed for their type, and so lie out of the order of the ids.
    private List<(int First, int End)> RunsOf(int[] rows)
    {
        List<(int First, int End)> runs = [];
        foreach (var row in rows)
        {
            if (runs is [.., var last] && row >= last.End && !table.State.AsSpan(last.End..row).Contains(RowState.Alive))
            {
                runs[^1] = (last.First, row + 1);
            }
            else
            {
                runs.Add((row, row + 1));
            }
        }

        return runs;
    }
}
