using System.Runtime.CompilerServices;
using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

// Agents go to the workers whose stripes they are in, with the influences that wait for them, and shadows are renewed.
internal sealed partial class Partition
{
    private readonly double? _halo;
    private bool _hasSurveyShadows;

    /// <summary>Whether agents can leave their stripes, or their shadows go stale.</summary>
    public bool IsLively { get; }

    /// <summary>Whether some rule searches them, or has them search. Otherwise their stripes only even out the load.</summary>
    public bool KeepsToStripes { get; init; }

    /// <summary>Whether agents have to move, and shadows be renewed, before every step's rules.</summary>
    public bool IsRestless => (IsLively && KeepsToStripes) || _hasSurveyShadows;

    /// <summary>How far the shadows reach that have been made, with all their fields, for observers of this instant.</summary>
    public double? SurveyedHalo { get; set; }

    private Column[] Shown => SurveyedHalo is null ? Seen : Stored;

    [MethodImpl(Tuning.Hot)]
    public void AddLoad(long[] loadByBin)
    {
        for (var row = 0; row < Table.Count; row++)
        {
            if (Table.State[row] == RowState.Alive && Owns(row))
            {
                loadByBin[_home!.BinOf(Along(row))]++;
            }
        }
    }

    /// <summary>Writes for each worker the agents that move to it and the shadows that it needs. Old shadows go.</summary>
    public void Send(StateWriter[] batches)
    {
        _hasSurveyShadows = SurveyedHalo is not null;
        if (Rank == 0)
        {
            return;
        }

        var (halo, channels) = (SurveyedHalo ?? _halo, Table.Engine.Reaction.RoutedTo(Table));
        channels.ForEach(channel => channel.Route(batches: null, freshOnly: false));
        Table.InvalidateIndexes();
        var (migrants, shadows, outer) = (NewLists(batches.Length), NewLists(batches.Length), FindOuterRows(halo ?? 0));
        foreach (var row in outer)
        {
            var owner = _owners.Values[row] = (short)OwnerFor(row);
            for (var worker = 1; worker < batches.Length; worker++)
            {
                if (worker != Rank && (worker == owner || Reaches(worker, row, halo)))
                {
                    (worker == owner ? migrants : shadows)[worker].Add(row);
                }
            }
        }

        for (var worker = 1; worker < batches.Length; worker++)
        {
            batches[worker].Write(Packed(migrants[worker], Stored));
            batches[worker].Write(Packed(shadows[worker], Shown));
        }

        channels.ForEach(channel => channel.Route(batches, freshOnly: false));
        outer.ForEach(row => LetGoUnlessNear(row, halo));
    }

    public void Receive(List<(int Rank, StateReader Reader)> batches)
    {
        if (Rank == 0)
        {
            return;
        }

        var packs = new List<RowPack>();
        foreach (var (_, reader) in batches)
        {
            packs.AddRange(Unpacked(reader.Read<byte[]>()), Unpacked(reader.Read<byte[]>()));
            Table.Engine.Reaction.RoutedTo(Table).ForEach(channel => channel.Read(reader));
        }

        Table.Splice(packs);
        foreach (var (number, pack) in packs.Index())
        {
            pack.ReadColumns(number % 2 == 0 ? Stored : Shown);
            foreach (var row in pack.Rows)
            {
                _owners.Values[row] = (short)OwnerFor(row);
            }
        }
    }

    private static List<int>[] NewLists(int count) => [.. Enumerable.Range(0, count).Select(_ => new List<int>())];

    /// <summary>The own agents that other workers own or see by now. Lets go of the shadows on the way.</summary>
    [MethodImpl(Tuning.Hot)]
    private List<int> FindOuterRows(double halo)
    {
        var (low, high) = Stripes!.Interior(Rank, halo);
        var (states, owners, home, outer) = (Table.State, _owners.Values, _home!, new List<int>());
        for (int row = 0, count = Table.Count; row < count; row++)
        {
            if (states[row] > RowState.Merged)
            {
                continue;
            }

            if (owners[row] != _ownMark)
            {
                Table.Evict(row);
            }
            else if (states[row] == RowState.Merged ? OwnerFor(row) != Rank
                : home.Along(row) is var along && !(along > low && along < high))
            {
                outer.Add(row);
            }
        }

        return outer;
    }

    private byte[] Packed(List<int> rows, Column[] columns)
    {
        var writer = new StateWriter(Table.Engine.Formats);
        RowPack.Write(writer, Table, [.. rows], columns);
        return writer.Take();
    }

    private RowPack Unpacked(byte[] bytes) => new(new StateReader(Table.Engine.Formats, bytes));

    private bool Reaches(int worker, int row, double? halo) =>
        halo is { } reach && Table.State[row] == RowState.Alive && Stripes!.Reaches(worker, Along(row), reach);

    [MethodImpl(Tuning.Hot)]
    private void LetGoUnlessNear(int row, double? halo)
    {
        if (!Owns(row) && !Reaches(Rank, row, halo))
        {
            Table.Evict(row);
        }
    }
}
