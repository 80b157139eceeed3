using System.Runtime.CompilerServices;

namespace ModelDsl.Benchmarks.Baselines;

/// <summary>
/// Animals are shuffled in place. A cell holds the step at which its grass is back, so nothing counts down, and the meadow
/// has a fence of cells around it in place of bounds tests.
/// </summary>
internal sealed class WolfSheep : IBaseline
{
    private const int Steps = 100;
    private const int Fence = int.MaxValue;
    private const int Dead = -1;

    private readonly int _regrowthTime;
    private readonly double _sheepFertility;
    private readonly double _wolfFertility;
    private readonly int[] _directions;
    private readonly int[] _grassBackAt;
    private readonly Flock[] _flocks;
    private readonly Species _sheep = new();
    private readonly Species _wolves = new();
    private Dice _dice;

    private WolfSheep(long seed, int size, int sheep, int wolves, int regrowthTime, double sheepFertility, double wolfFertility)
    {
        (_dice, _regrowthTime, _sheepFertility, _wolfFertility) = (new Dice(seed), regrowthTime, sheepFertility, wolfFertility);
        var stride = size + 2;
        _directions = [1, stride + 1, stride, stride - 1, -1, -stride - 1, -stride, -stride + 1];
        _flocks = new Flock[stride * stride];
        _grassBackAt = new int[stride * stride];
        Array.Fill(_grassBackAt, Fence);
        for (var i = 0; i < size * size; i++)
        {
            _grassBackAt[Cell(i)] = _dice.Fraction() < 0.5 ? 0 : 1 + _dice.Below(regrowthTime);
        }

        Scatter(_sheep, sheep, mostEnergy: 10);
        Scatter(_wolves, wolves, mostEnergy: 26);

        int Cell(int number) => (number / size + 1) * stride + number % size + 1;

        void Scatter(Species species, int count, int mostEnergy)
        {
            species.Reserve(count);
            for (var i = 0; i < count; i++)
            {
                species.Add(new Animal { Cell = Cell(_dice.Below(size * size)), Energy = 1 + _dice.Below(mostEnergy) });
            }
        }
    }

    public static WolfSheep For(Row row, long seed) => row.Scenario == "Small"
        ? new(seed, size: 25, sheep: 60, wolves: 40, regrowthTime: 20, sheepFertility: 0.2, wolfFertility: 0.1)
        : new(seed, size: 100, sheep: 1000, wolves: 500, regrowthTime: 10, sheepFertility: 0.4, wolfFertility: 0.2);

    public void Run()
    {
        for (var step = 0; step < Steps; step++)
        {
            Graze(step);
            if (_wolves.All.Length > 0)
            {
                GatherFlocks();
                Hunt();
            }

            _sheep.RemoveDead();
            _wolves.RemoveDead();
        }
    }

    public double Read(string statistic) => statistic switch
    {
        "sheep" => _sheep.All.Length,
        "wolves" => _wolves.All.Length,
        "grass" => _grassBackAt.Count(step => step <= Steps),
        _ => throw new ArgumentOutOfRangeException(nameof(statistic)),
    };

    private void Graze(int step)
    {
        var dice = _dice;
        foreach (ref var sheep in _sheep.TakeTurns(ref dice))
        {
            Walk(ref sheep, ref dice);
            ref var grassBackAt = ref _grassBackAt[sheep.Cell];
            var meals = grassBackAt <= step ? 1 : 0;
            sheep.Energy += 5 * meals;
            grassBackAt += meals * (step + _regrowthTime - grassBackAt);
            _sheep.StarveOrBreed(ref sheep, leastEnergy: 1, dice.Fraction() < _sheepFertility);
        }

        _dice = dice;
    }

    private void GatherFlocks()
    {
        Array.Clear(_flocks);
        var sheep = _sheep.All;
        for (var i = 0; i < sheep.Length; i++)
        {
            if (sheep[i].Cell != Dead)
            {
                ref var flock = ref _flocks[sheep[i].Cell];
                (sheep[i].NextInCell, flock.First) = (flock.First, i);
                flock.Count++;
            }
        }
    }

    private void Hunt()
    {
        var dice = _dice;
        var sheep = _sheep.All;
        foreach (ref var wolf in _wolves.TakeTurns(ref dice))
        {
            Walk(ref wolf, ref dice);
            ref var flock = ref _flocks[wolf.Cell];
            if (flock.Count > 0)
            {
                ref var prey = ref flock.First;
                for (var spared = dice.Below(flock.Count--); spared > 0; spared--)
                {
                    prey = ref sheep[prey].NextInCell;
                }

                sheep[prey].Cell = Dead;
                prey = sheep[prey].NextInCell;
                wolf.Energy += 13;
            }

            _wolves.StarveOrBreed(ref wolf, leastEnergy: 0, dice.Fraction() < _wolfFertility);
        }

        _dice = dice;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Walk(ref Animal animal, ref Dice dice)
    {
        int cell;
        do
        {
            cell = animal.Cell + _directions[dice.Below(8)];
        }
        while (_grassBackAt[cell] == Fence);

        animal.Cell = cell;
        animal.Energy -= 1;
    }

    private struct Animal
    {
        public int Cell;
        public int NextInCell;
        public double Energy;
    }

    /// <summary>The sheep in one cell, as a linked list.</summary>
    private struct Flock
    {
        public int First;
        public int Count;
    }

    private sealed class Species
    {
        private Animal[] _animals = [];
        private int _count;

        public Span<Animal> All => _animals.AsSpan(0, _count);

        public void Reserve(int capacity)
        {
            if (_animals.Length < capacity)
            {
                Array.Resize(ref _animals, Math.Max(capacity, 2 * _animals.Length));
            }
        }

        public void Add(Animal animal) => _animals[_count++] = animal;

        /// <summary>Those alive now, in a fresh order. The span stays valid even if each of them has a child.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Span<Animal> TakeTurns(scoped ref Dice dice)
        {
            Reserve(2 * _count);
            dice.Shuffle(All);
            return All;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void StarveOrBreed(ref Animal animal, double leastEnergy, bool isFertile)
        {
            if (animal.Energy < leastEnergy)
            {
                animal.Cell = Dead;
                return;
            }

            // The child is always written and only sometimes counted, as a branch on chance cannot be predicted.
            var children = isFertile ? 1 : 0;
            animal.Energy *= 1 - 0.5 * children;
            ref var child = ref _animals[_count];
            (child.Cell, child.Energy) = (animal.Cell, animal.Energy);
            _count += children;
        }

        public void RemoveDead()
        {
            var animals = All;
            var kept = 0;
            foreach (var animal in animals)
            {
                // Copying the dead too, only to overwrite them, saves a branch that cannot be predicted.
                animals[kept] = animal;
                kept += animal.Cell == Dead ? 0 : 1;
            }

            _count = kept;
        }
    }
}
