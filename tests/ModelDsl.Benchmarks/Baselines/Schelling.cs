using System.Buffers.Binary;
using System.Numerics;

namespace ModelDsl.Benchmarks.Baselines;

/// <summary>
/// The town has a byte for each cell, in which each group has its own bit, and an empty margin. One 64-bit read thus counts
/// a whole row of a neighbourhood, for a radius of up to 3.
/// </summary>
internal sealed class Schelling : IBaseline
{
    private const int Steps = 20;

    private readonly int _radius;
    private readonly int _wanted;
    private readonly int _stride;
    private readonly ulong _rowMask;
    private readonly byte[] _town;
    private readonly int[] _homes;
    private readonly int[] _vacancies;
    private Dice _dice;
    private long _moves;

    private Schelling(long seed, int size, int households, int radius, int wanted)
    {
        (_dice, _radius, _wanted, _stride) = (new Dice(seed), radius, wanted, size + 2 * radius);
        _rowMask = 0x0101_0101_0101_0101UL >> (8 * (sizeof(ulong) - (2 * radius + 1)));
        _town = new byte[_stride * _stride + sizeof(ulong)];

        var cells = new int[size * size];
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = (i / size + radius) * _stride + i % size + radius;
        }

        _dice.Shuffle<int>(cells);
        (_homes, _vacancies) = (cells[..households], cells[households..]);
        for (var i = 0; i < households; i++)
        {
            _town[_homes[i]] = (byte)(1 << (i % 2));
        }
    }

    public static Schelling For(Row row, long seed) => row.Scenario == "Small"
        ? new(seed, size: 40, households: 1000, radius: 1, wanted: 3)
        : new(seed, size: 100, households: 8000, radius: 2, wanted: 8);

    public void Run()
    {
        for (var step = 0; step < Steps; step++)
        {
            Step();
        }
    }

    public double Read(string statistic) => statistic switch
    {
        "happy" => _homes.Count(home => Alike(home) >= _wanted),
        "alike" => _homes.Average(Alike),
        "moves" => _moves,
        _ => throw new ArgumentOutOfRangeException(nameof(statistic)),
    };

    private void Step()
    {
        var dice = _dice;
        dice.Shuffle<int>(_homes);
        foreach (ref var home in _homes.AsSpan())
        {
            if (Alike(home) < _wanted)
            {
                ref var vacancy = ref _vacancies[dice.Below(_vacancies.Length)];
                (_town[vacancy], _town[home]) = (_town[home], 0);
                (home, vacancy) = (vacancy, home);
                _moves++;
            }
        }

        _dice = dice;
    }

    private int Alike(int home)
    {
        var group = _rowMask * _town[home];
        var corner = home - _radius * _stride - _radius;
        var withSelf = 0;
        for (var row = 0; row <= 2 * _radius; row++)
        {
            var cells = BinaryPrimitives.ReadUInt64LittleEndian(_town.AsSpan(corner + row * _stride));
            withSelf += BitOperations.PopCount(cells & group);
        }

        return withSelf - 1;
    }
}
