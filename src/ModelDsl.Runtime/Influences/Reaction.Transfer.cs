namespace ModelDsl.CompilerServices;

// What is waiting for a reaction, on its way to a checkpoint or another process.
internal sealed partial class Reaction
{
    /// <summary>What is posted from here on is fresh.</summary>
    public void MarkChannels() => Channels.ForEach(channel => channel.Mark());

    /// <summary>Takes back the fresh influences of some senders.</summary>
    public void Withdraw(HashSet<long> senders)
    {
        if (senders.Count > 0)
        {
            Channels.ForEach(channel => channel.Withdraw(senders));
        }
    }

    public List<Channel> RoutedTo(RowTable table) => Channels.FindAll(channel => channel.Table == table && channel.IsRouted);

    public void Write(StateWriter writer)
    {
        var waiting = Channels.FindAll(channel => channel != BirthOrder && channel.Waiting > 0);
        writer.WriteAll(engine.Info.Causes);
        writer.WriteAll(waiting.Select(channel => channel.Name));
        waiting.ForEach(channel => channel.Write(writer, freshOnly: false));
        BirthOrder.Rewrite(index => waiting.IndexOf(Channels[index]));
        BirthOrder.Write(writer, freshOnly: false);
        BirthOrder.Rewrite(number => waiting[number].Index);
    }

    public void Read(StateReader reader)
    {
        var causes = reader.ReadAll<string>();
        var waiting = Array.ConvertAll(reader.ReadAll<string>(), name => Channels.Find(channel => channel.Name == name)
            ?? throw Checkpoint.Refusal($"'{name}' was waiting for the end of a step, and the model's rules no longer do that"));
        Array.ForEach(waiting, channel => channel.Read(reader));
        BirthOrder.Read(reader);
        var unordered = Array.ConvertAll(waiting, channel => channel.Stage == Stage.Birth ? channel.Waiting : 0);
        BirthOrder.Rewrite(number =>
        {
            unordered[number]--;
            return waiting[number].Index;
        });
        Audit.Require(Array.TrueForAll(unordered, left => left == 0), "the order of births");
        foreach (var deaths in waiting.OfType<Channel<int>>().Where(channel => channel.Stage == Stage.Death))
        {
            deaths.Rewrite(cause => Checkpoint.CauseOf(causes[cause], engine.Info.Causes));
        }

        // A commit of what has not been written changes nothing, so there is no need to know what has.
        foreach (var column in engine.Tables.SelectMany(table => table.Columns).Where(column => column.IsBuffered))
        {
            _commits.Expect(column, null);
        }
    }
}
