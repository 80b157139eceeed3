namespace ModelDsl.Data.Output.Records;

/// <summary>The births, the deaths by cause and the survivors of each type.</summary>
internal static class LivesFile
{
    public static OutputFile Description => new(
        "births-deaths.csv", "lives",
        Columns: [new("type", "text"), new("event", "text"), new("cause", "text"), new("count", "int")]);

    public static void Write(OutputFolder folder, IReadOnlyList<LifeCount> lives)
    {
        using var file = CsvFile.Create(folder.PathTo(Description.Path), Description.Columns!.Select(column => column.Name));
        foreach (var type in lives)
        {
            file.Add(type.Type, "born", null, type.Births);
            foreach (var (cause, count) in type.Deaths)
            {
                file.Add(type.Type, "died", cause.Length > 0 ? cause : null, count);
            }

            file.Add(type.Type, "alive", null, type.Alive);
        }

        file.Flush();
    }
}
