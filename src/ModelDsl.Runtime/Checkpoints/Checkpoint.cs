namespace ModelDsl.CompilerServices;

/// <summary>State outside the tables that a checkpoint holds.</summary>
internal interface IStored
{
    void Write(StateWriter writer);

    void Read(StateReader reader);
}

/// <summary>
/// The state of a run between the fourth and fifth phases of an instant, as sections of MessagePack values. Tables, columns
/// and influences go by name and rows by id, so nothing depends on the layout in memory or on how the run was spread.
/// </summary>
internal static class Checkpoint
{
    public const int Version = 1;

    public static void Write(Engine engine, Action<byte[]> emit)
    {
        var writer = new StateWriter(engine.Formats);
        writer.Write(Version);
        writer.Write(engine.Info.Name);
        writer.Write(engine.Clock.Granules);
        writer.Write(engine.Tables.Length);
        emit(writer.Take());
        var events = engine.Agenda.Pending();
        foreach (var (name, table) in TablesOf(engine))
        {
            WriteTable(writer, name, table, events, emit);
        }

        WriteAgenda(writer, engine, events);
        engine.Spread?.AskForInfluences();
        engine.Reaction.Write(writer);
        WriteParts(writer, engine);
        emit(writer.Take());
    }

    /// <summary>Fills an engine that has been opened and has only the rows that every run starts with.</summary>
    /// <param name="hasNewAverages">Whether the model has averages over time that the checkpoint lacks.</param>
    /// <returns>The time of the checkpoint.</returns>
    public static long Read(Engine engine, Func<ReadOnlyMemory<byte>> next, out bool hasNewAverages)
    {
        StateReader Section() => new(engine.Formats, next());
        var head = Section();
        if (head.Read<int>() is not Version and var version)
        {
            throw Refusal($"it has format {version}, and this version of ModelDsl reads format {Version}; use a newer one");
        }

        if (head.Read<string>() is var name && name != engine.Info.Name)
        {
            throw Refusal($"it is one of the model {name}, not of {engine.Info.Name}");
        }

        var (time, tables, eventIds) = (head.Read<long>(), TablesOf(engine), new Dictionary<RowTable, List<long>>());
        Audit.Require(time is >= 0 and < long.MaxValue / 2, "the time");
        engine.Clock.MoveTo(time);
        var audit = new Audit(engine);
        for (var count = head.Read<int>(); count > 0; count--)
        {
            var header = Section();
            var table = Find(tables, header.Read<string>());
            ReadTable(header, table, Section, table.HoldsEvents ? eventIds[table] = [] : null, audit);
        }

        var rest = Section();
        ReadAgenda(rest, engine, eventIds);
        engine.Reaction.Read(rest);
        hasNewAverages = ReadParts(rest, engine);
        audit.Finish();
        return time;
    }

    public static SimulationException Refusal(string cause) => new($"The checkpoint cannot be resumed: {cause}.");

    /// <summary>Names that occur more than once are numbered from the second on.</summary>
    public static Dictionary<string, T> ByName<T>(IEnumerable<T> items, Func<T, string> nameOf) => items.GroupBy(nameOf)
        .SelectMany(same => same.Select((item, number) => (number == 0 ? same.Key : $"{same.Key}#{number + 1}", item)))
        .ToDictionary();

    public static int CauseOf(string cause, IReadOnlyList<string> causes) => causes.ToList().IndexOf(cause) is >= 0 and var number
        ? number
        : throw Refusal($"it has deaths by \"{cause}\", a cause that the model no longer has");

    private static T Find<T>(Dictionary<string, T> items, string name) =>
        items.TryGetValue(name ?? "", out var item) ? item : throw Refusal($"it has '{name}', which the model does not");

    public static Dictionary<string, RowTable> TablesOf(Engine engine) => ByName(engine.Tables, table => table.KindNames[0]);

    private static void WriteParts(StateWriter writer, Engine engine)
    {
        writer.Write(engine.StoredParts.Count);
        foreach (var (name, (_, part)) in ByName(engine.StoredParts, part => part.Name))
        {
            var own = new StateWriter(engine.Formats);
            part.Write(own);
            writer.Write(name);
            writer.Write(own.Take());
        }
    }

    /// <summary>Averages come and go with the statistics; the schema covers the rest. Says whether any is missing.</summary>
    private static bool ReadParts(StateReader reader, Engine engine)
    {
        var unread = ByName(engine.StoredParts, part => part.Name);
        for (var count = reader.Read<int>(); count > 0; count--)
        {
            var (name, bytes) = (reader.Read<string>(), reader.Read<byte[]>());
            if (unread.Remove(name, out var known))
            {
                known.Part.Read(new StateReader(engine.Formats, bytes));
            }
        }

        return unread.Count > 0;
    }

    private static string FrameOf(RowTable table) =>
        string.Join(", ", table.Columns.Select(column => column.Frame).OfType<string>().Order(StringComparer.Ordinal));

    private static void WriteTable(StateWriter writer, string name, RowTable table, PendingEvent[] events, Action<byte[]> emit)
    {
        var columns = ByName(RowPack.StoredColumns(table), column => column.Name);
        writer.Write(name);
        writer.WriteAll(table.KindNames);
        writer.WriteAll(columns.Keys);
        writer.Write(table.RowsAtStart);
        writer.Write(FrameOf(table));
        table.WriteCounts(writer);
        emit(writer.Take());
        var (isPooled, written) = (table.Lifetime == Lifetime.Pooled, 0L);
        var pages = isPooled
            ? events.Where(pending => pending.Table == table).Select(pending => pending.Row).Chunk(RowTable.PageSize)
            : table.Pages(RowState.Unborn);
        foreach (var page in pages)
        {
            RowPack.Write(writer, table, page, columns.Values, isPooled ? page.Select(_ => ++written) : null);
            emit(writer.Take());
        }

        emit([]);
    }

    private static void ReadTable(StateReader header, RowTable table, Func<StateReader> section, List<long>? ids, Audit audit)
    {
        if (!header.ReadAll<string>().SequenceEqual(table.KindNames))
        {
            throw Refusal($"its subtypes of {table.KindNames[0]} are not the model's");
        }

        var known = ByName(RowPack.StoredColumns(table), column => column.Name);
        var columns = Array.ConvertAll(header.ReadAll<string>(), name => Find(known, name));
        var (rowsAtStart, frame) = (header.Read<int>(), header.Read<string>());
        if (rowsAtStart != table.RowsAtStart || frame != FrameOf(table))
        {
            throw Refusal(frame != FrameOf(table)
                ? $"its agents are in {frame}, but this run has {FrameOf(table)}; a space cannot change"
                : $"it has {rowsAtStart:N0} of {table.KindNames[0]}, but this run has {table.RowsAtStart:N0}; "
                    + "a space cannot change");
        }

        table.ReadCounts(header);
        audit.Begin(table);
        for (var page = section(); !page.IsAtEnd; page = section())
        {
            var pack = new RowPack(page);
            table.Append(pack);
            pack.ReadColumns(columns);
            audit.CheckPage(table, pack);
            ids?.AddRange(pack.Ids);
            table.Partition?.TakePage(pack);
            table.CompactIfUntidy();
        }

        table.FinishReading();
    }

    private static void WriteAgenda(StateWriter writer, Engine engine, PendingEvent[] events)
    {
        var (names, pooled) =
            (TablesOf(engine).ToDictionary(table => table.Value, table => table.Key), new long[engine.Tables.Length]);
        writer.Write(events.Length);
        foreach (var (time, rank, table, row) in events)
        {
            writer.Write(time);
            writer.Write(rank);
            writer.Write(names[table]);
            writer.Write(table.Lifetime == Lifetime.Pooled ? ++pooled[table.Index] : table.IdOf(row));
        }
    }

    private static void ReadAgenda(StateReader reader, Engine engine, Dictionary<RowTable, List<long>> ids)
    {
        var tables = TablesOf(engine);
        for (var count = reader.Read<int>(); count > 0; count--)
        {
            var (time, rank, table) = (reader.Read<long>(), reader.Read<long>(), Find(tables, reader.Read<string>()));
            Audit.Require(time >= engine.Clock.Granules, "the time of an event");
            var row = ids.TryGetValue(table, out var known) ? known.BinarySearch(reader.Read<long>()) : -1;
            engine.Agenda.Add(table, row >= 0 ? row : throw Refusal("it schedules an event that it does not hold"), time, rank);
        }
    }
}
