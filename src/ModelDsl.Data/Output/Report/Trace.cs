using ModelDsl.CompilerServices;

namespace ModelDsl.Data.Output.Report;

/// <summary>A line thinned to the lowest and highest point of each of a few hundred stretches, so no peak is lost.</summary>
internal sealed class Trace
{
    private const int MaxStretches = 512;

    private readonly List<Stretch> stretches = [];
    private long stretchLength = 1;
    private long count;
    private Vec? first;
    private Vec? last;

    /// <summary>In order of time. Null is a gap.</summary>
    public IEnumerable<Vec?> Points => stretches
        .SelectMany(part => part.Low?.X <= part.High?.X ? new[] { part.Low, part.High } : [part.High, part.Low])
        .Prepend(first).Append(last);

    public void Add(double time, double? value)
    {
        last = value is { } y ? new Vec(time, y) : null;
        first = count == 0 ? last : first;
        if (count == stretchLength * MaxStretches)
        {
            var joined = stretches.Chunk(2).Select(pair => pair[0].Join(pair[1])).ToList();
            stretches.Clear();
            stretches.AddRange(joined);
            stretchLength *= 2;
        }

        if (count++ % stretchLength == 0)
        {
            stretches.Add(default);
        }

        stretches[^1] = stretches[^1].Join(new(last, last));
    }

    public void Write(StateWriter writer)
    {
        writer.Write(count);
        writer.Write(stretchLength);
        writer.Write(first);
        writer.Write(last);
        writer.WriteAll(stretches.SelectMany(stretch => new[] { stretch.Low, stretch.High }));
    }

    public void Read(StateReader reader)
    {
        (count, stretchLength, first, last) =
            (reader.Read<long>(), reader.Read<long>(), reader.Read<Vec?>(), reader.Read<Vec?>());
        stretches.AddRange(reader.ReadAll<Vec?>().Chunk(2).Select(ends => new Stretch(ends[0], ends[1])));
    }

    private readonly record struct Stretch(Vec? Low, Vec? High)
    {
        public Stretch Join(Stretch next) =>
            Low is null ? next : new(next.Low?.Y < Low?.Y ? next.Low : Low, next.High?.Y > High?.Y ? next.High : High);
    }
}
