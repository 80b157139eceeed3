using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>When in an instant a kind of influence is taken.</summary>
public enum Stage
{
    /// <summary><c>+=</c> and <c>-=</c> on others, and additions to tallies.</summary>
    Addition,

    /// <summary>Calls that <c>on react</c> reads.</summary>
    Collection,
    Action,
    Death,

    /// <summary><c>create</c>, <c>schedule</c> and changes of step, which keep their order across channels.</summary>
    Birth,

    /// <summary>Bodies that are switched on or off, in the level-of-detail phase.</summary>
    Activation,

    /// <summary>The reaction's own note of the order of births.</summary>
    Bookkeeping,
}

/// <summary>The waiting influences of one kind. The generated engine applies each in <c>Deliver</c>.</summary>
public abstract class Channel
{
    private protected Channel(Engine engine, Stage stage, int site, RowTable? table, Level? level)
    {
        (Engine, Stage, Site, Table, Level) = (engine, stage, site, table, level);
        Index = engine.Reaction.Register(this);
    }

    /// <summary>What these influences do, by which a checkpoint knows them.</summary>
    public string Name { get; init; } = "";

    /// <summary>For an action, the fields of its agent that it may write, if they need a commit.</summary>
    public Column[] Writes { get; init; } = [];

    /// <summary>For an action that keeps references to what it creates.</summary>
    public bool RunsInOrder { get; init; }

    internal int Index { get; }

    internal Stage Stage { get; }

    internal int Site { get; }

    /// <summary>The table of the targets, if the influences have any.</summary>
    internal RowTable? Table { get; }

    /// <summary>The level whose reaction takes them, if all targets have the same. If it has no steps, the sender's.</summary>
    internal Level? Level { get; }

    internal abstract int Waiting { get; }

    internal abstract IEnumerable<(long Target, object? Payload)> WaitingLetters { get; }

    /// <summary>Whether each waits only at the worker that owns its target.</summary>
    internal bool IsRouted => Table?.Partition is { Merges: false };

    private protected Engine Engine { get; }

    internal abstract void JoinSlices(int slices);

    /// <summary>What is posted from here on is fresh.</summary>
    internal abstract void Mark();

    internal abstract void Write(StateWriter writer, bool freshOnly);

    /// <summary>Keeps those for this worker's own agents, and writes the others for their owners, or else drops them.</summary>
    internal abstract void Route(StateWriter[]? batches, bool freshOnly);

    internal abstract void Read(StateReader reader);

    internal abstract void SortFresh();

    internal abstract void Withdraw(HashSet<long> senders);

    [MethodImpl(Tuning.Inline)]
    private protected long SenderOf(Context context) =>
        Engine.Spread is null || context.Actor < 0 ? 0 : Engine.Tables[context.Actor].IdOf(context.Self);

    /// <summary>Sets aside those that are due, in place of the ones set aside before, and returns their number.</summary>
    internal abstract int TakeDue();

    /// <summary>As <see cref="TakeDue"/>, for influences that are about to be delivered to their targets.</summary>
    [MethodImpl(Tuning.Inline)]
    internal int BeginDelivery()
    {
        var due = Waiting == 0 ? 0 : TakeDue();
        if (due > 0 && Engine.Spread is { } spread)
        {
            spread.SetAtOwners(IsRouted && Stage >= Stage.Death);
            if (Table?.Partition is { Merges: true })
            {
                spread.Detail!.BorrowTargets(this, due);
            }
        }

        return due;
    }

    internal abstract Address AddressOf(int due);

    /// <summary>Readdresses one that has been delivered to nobody.</summary>
    internal abstract void Spend(int due);

    internal abstract void SpendAll();

    /// <summary>The next undelivered one for a target, due or not, as an index among those that are due; or -1.</summary>
    internal abstract int Expedite(long target);

    /// <summary>
    /// For a spirit, or a type whose subtypes live in several levels: the target's level that reacts first, or the sender's
    /// if it has none. An agent dies at the end of the step that it dies in.
    /// </summary>
    private protected int LevelFor(long target, int sender)
    {
        var (kind, first) = (Table!.KindOf(Table.Partition is null ? Table.RowOf(target) : Table.RowHere(target)), (Level?)null);
        foreach (var body in Table.Bodies)
        {
            if (body.BelongsTo(kind) && body.Level.HasClock)
            {
                if (Stage == Stage.Death && body.Level.Index == sender)
                {
                    return sender;
                }

                first = first?.NextReaction <= body.Level.NextReaction ? first : body.Level;
            }
        }

        return first?.Index ?? sender;
    }
}

/// <param name="Level">The level that takes it, or -1 for the next to react.</param>
/// <param name="Sender">The sender's id, by which workers merge what they have posted; 0 in a run without any.</param>
internal readonly record struct Address(long Target, int Level, long Sender);

public sealed partial class Channel<T> : Channel
{
    // The first slice's buffer is also where the others are joined and wait.
    private readonly Buffer[] _slices;
    private Buffer _due = new();

    public Channel(Engine engine, Stage stage, int site, RowTable? table, Level? level)
        : base(engine, stage, site, table, level) =>
        _slices = [.. Enumerable.Range(0, engine.Team.MaxSlices).Select(_ => new Buffer())];

    internal override int Waiting => _slices[0].Count;

    /// <summary>One of those that are being delivered.</summary>
    public ref readonly T this[int due] => ref _due.Letters[due].Item;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Post(Context context, long target, T item)
    {
        var level = Level is { HasClock: true } own ? own.Index
            : Level is null && Table is { Bodies.Length: > 1 } ? LevelFor(target, context.Level)
            : context.Level;
        _slices[context.Slice].Add(new Letter(new Address(target, level, SenderOf(context)), item));
        if (Stage == Stage.Birth)
        {
            Engine.Reaction.BirthOrder.Note(context, level, Index);
        }
    }

    internal void Note(Context context, int level, T item) =>
        _slices[context.Slice].Add(new Letter(new Address(0, level, SenderOf(context)), item));

    internal override void JoinSlices(int slices)
    {
        for (var slice = 1; slice < slices; slice++)
        {
            _slices[0].MoveFrom(_slices[slice]);
        }
    }

    internal override int TakeDue()
    {
        _due.Clear();
        if (Stage == Stage.Activation || Engine.Reaction.IsEveryLevelReacting)
        {
            (_due, _slices[0]) = (_slices[0], _due);
            return _due.Count;
        }

        var (waiting, kept) = (_slices[0], 0);
        for (var i = 0; i < waiting.Count; i++)
        {
            var letter = waiting.Letters[i];
            if (letter.Address.Level < 0 || Engine.Levels[letter.Address.Level].IsReacting)
            {
                _due.Add(letter);
            }
            else
            {
                waiting.Letters[kept++] = letter;
            }
        }

        waiting.Count = kept;
        return _due.Count;
    }

    internal override Address AddressOf(int due) => _due.Letters[due].Address;

    internal override void Spend(int due) => _due.Letters[due] = Spent(_due.Letters[due]);

    internal override void SpendAll() => _due.Clear();

    internal override int Expedite(long target)
    {
        var due = _due.IndexOf(target);
        if (due < 0 && _slices[0].IndexOf(target) is >= 0 and var waiting)
        {
            due = _due.Count;
            _due.Add(_slices[0].Letters[waiting]);
            _slices[0].Letters[waiting] = Spent(_slices[0].Letters[waiting]);
        }

        return due;
    }

    private static Letter Spent(in Letter letter) => new(letter.Address with { Target = 0 }, letter.Item);

    private readonly struct Letter(Address address, T item)
    {
        public readonly Address Address = address;
        public readonly T Item = item;
    }

    private sealed class Buffer
    {
        public Letter[] Letters = [];
        public int Count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in Letter letter)
        {
            if (Count == Letters.Length)
            {
                Array.Resize(ref Letters, Math.Max(16, 2 * Count));
            }

            Letters[Count++] = letter;
        }

        public int IndexOf(long target)
        {
            for (var i = 0; i < Count; i++)
            {
                if (Letters[i].Address.Target == target)
                {
                    return i;
                }
            }

            return -1;
        }

        public void MoveFrom(Buffer other)
        {
            if (Count + other.Count > Letters.Length)
            {
                Array.Resize(ref Letters, Math.Max(2 * Count, Count + other.Count));
            }

            other.Letters.AsSpan(0, other.Count).CopyTo(Letters.AsSpan(Count));
            Count += other.Count;
            other.Clear();
        }

        public void Clear()
        {
            if (RuntimeHelpers.IsReferenceOrContainsReferences<T>())
            {
                Array.Clear(Letters, 0, Count);
            }

            Count = 0;
        }
    }
}
