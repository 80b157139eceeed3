namespace ModelDsl.CompilerServices;

// Waiting influences on their way to a checkpoint or another process.
public sealed partial class Channel<T>
{
    private int _mark;

    internal override IEnumerable<(long Target, object? Payload)> WaitingLetters =>
        Since(freshOnly: false).Select(letter => (letter.Address.Target, (object?)letter.Item));

    internal override void Mark() => _mark = _slices[0].Count;

    internal override void Write(StateWriter writer, bool freshOnly) => Write(writer, Since(freshOnly), withSenders: freshOnly);

    internal override void Route(StateWriter[]? batches, bool freshOnly)
    {
        var (letters, waiting, rank) = (Since(freshOnly), _slices[0], Engine.Spread!.Rank);
        var byOwner = letters.ToLookup(letter => Table!.Partition!.OwnerOf(letter.Address.Target));

        // All must agree on which rounds a reaction has, so for each level everyone has a letter that reaches nobody.
        Letter[] blanks = [.. letters.DistinctBy(letter => letter.Address.Level).Select(letter => Spent(letter))];
        waiting.Count -= letters.Length;
        foreach (var letter in blanks.Concat(rank == 0 ? [] : byOwner[rank]))
        {
            waiting.Add(letter);
        }

        for (var other = 0; other < batches?.Length; other++)
        {
            Write(batches[other], other == rank ? [] : [.. blanks, .. byOwner[other]], withSenders: freshOnly);
        }
    }

    internal override void Read(StateReader reader)
    {
        if (reader.Read<int>() > 0)
        {
            var (targets, levels, senders, items) =
                (reader.ReadAll<long>(), reader.ReadAll<int>(), reader.ReadAll<long>(), reader.ReadAll<T>());
            for (var i = 0; i < targets.Length; i++)
            {
                Audit.Require(targets[i] >= 0 && levels[i] >= -1 && levels[i] < Engine.Levels.Length, "a waiting influence");
                _slices[0].Add(new Letter(new Address(targets[i], levels[i], senders[i]), items[i]));
            }
        }
    }

    internal void Rewrite(Func<T, T> change)
    {
        foreach (ref var letter in _slices[0].Letters.AsSpan(0, _slices[0].Count))
        {
            letter = new Letter(letter.Address, change(letter.Item));
        }
    }

    // The sort is stable, so one sender's influences keep their order.
    internal override void SortFresh()
    {
        var waiting = _slices[0];
        waiting.Letters[_mark..waiting.Count].OrderBy(letter => letter.Address.Sender).ToArray().CopyTo(waiting.Letters, _mark);
    }

    internal override void Withdraw(HashSet<long> senders)
    {
        var kept = Array.FindAll(Since(freshOnly: true), letter => !senders.Contains(letter.Address.Sender));
        kept.CopyTo(_slices[0].Letters, _mark);
        _slices[0].Count = _mark + kept.Length;
    }

    private static void Write(StateWriter writer, Letter[] letters, bool withSenders)
    {
        writer.Write(letters.Length);
        if (letters.Length > 0)
        {
            writer.WriteAll(letters.Select(letter => letter.Address.Target));
            writer.WriteAll(letters.Select(letter => letter.Address.Level));
            writer.WriteAll(letters.Select(letter => withSenders ? letter.Address.Sender : 0));
            writer.WriteAll(letters.Select(letter => letter.Item));
        }
    }

    private Letter[] Since(bool freshOnly) => _slices[0].Letters[(freshOnly ? _mark : 0).._slices[0].Count];
}
