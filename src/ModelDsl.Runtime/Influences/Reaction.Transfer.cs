namespace ModelDsl.CompilerServices;

// What is waiting for a reaction, on its way to a checkpoint or another process.
internal sealed partial class Reaction
{
    /// <summary>What is posted from here on is fresh.</summary>
    public void MarkChannels() => Channels.ForEach(channel => channel.Mark());

    public void WriteFresh(StateWriter writer) => Channels.ForEach(channel => channel.Write(writer, freshOnly: true));

    public void MergeFresh(List<StateReader> readers)
    {
        foreach (var channel in Channels)
        {
            readers.ForEach(channel.Read);
            channel.SortFresh();
        }
    }

    public void Write(StateWriter writer)
    {
        var names = NamedChannels().Where(named => named.Value != BirthOrder && named.Value.Waiting > 0).ToList();
        writer.WriteAll(names.Select(named => named.Key));
        writer.WriteAll(names.Select(named => named.Value.Index));
        names.ForEach(named => named.Value.Write(writer, freshOnly: false));
        BirthOrder.Write(writer, freshOnly: false);
    }

    public void Read(StateReader reader)
    {
        var known = NamedChannels();
        var channels = Array.ConvertAll(reader.ReadAll<string>(), name => Checkpoint.Find(known, name));
        var renumbered = reader.ReadAll<int>().Zip(channels).ToDictionary(pair => pair.First, pair => pair.Second.Index);
        Array.ForEach(channels, channel => channel.Read(reader));
        BirthOrder.Read(reader);
        BirthOrder.Rewrite(number => renumbered[number]);

        // A commit of what has not been written changes nothing, so there is no need to know what has.
        foreach (var column in engine.Tables.SelectMany(table => table.Columns).Where(column => column.IsBuffered))
        {
            _commits.Expect(column, null);
        }
    }

    // By its place in the model's text, which a later compiler will not see differently.
    private Dictionary<string, Channel> NamedChannels() => Checkpoint.ByName(Channels, channel =>
    {
        var (file, line, column) = engine.Info.Sites[channel.Site];
        return FormattableString.Invariant($"{channel.Stage} {file}:{line}:{column} {channel.Table?.KindNames[0]}").TrimEnd();
    });
}
