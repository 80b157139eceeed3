using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModelDsl.Benchmarks.Baselines;

/// <summary>
/// Birds are sorted by square cells once a step, so that a bird's neighbours lie in a few runs of rows that vectors can read.
/// Positions wrap only then: within a step, all birds of a run are on the same side of the sky's edge.
/// </summary>
internal sealed class Flocking : IBaseline
{
    private const int Steps = 100;
    private const int Batches = 64;
    private const double Cohesion = 0.03;
    private const double Separation = 0.015;
    private const double Alignment = 0.05;

    private readonly int _count;
    private readonly double _size;
    private readonly double _vision;
    private readonly int _side;
    private readonly int[] _cellOf;
    private readonly int[] _firstInCell;
    private readonly int[]? _turns;
    private readonly ParallelOptions _parallel;
    private Birds _birds;
    private Birds _spare;
    private Dice _dice;

    private Flocking(Row row, long seed, double size, int birds, double vision)
    {
        (_dice, _count, _size, _vision) = (new Dice(seed), birds, size, vision);
        _parallel = new ParallelOptions { MaxDegreeOfParallelism = row.Threads };
        _turns = row.InTurn ? [.. Enumerable.Range(0, birds)] : null;

        // In turn, a neighbour may have flown a distance of 1 since it was sorted.
        _side = (int)(size / (row.InTurn ? vision + 1 : vision));
        (_cellOf, _firstInCell) = (new int[birds], new int[_side * _side + 1]);
        (_birds, _spare) = (new Birds(birds), new Birds(birds));
        for (var i = 0; i < birds; i++)
        {
            _birds.Set(i, size * _dice.Fraction(), size * _dice.Fraction(), 2 * _dice.Fraction() - 1, 2 * _dice.Fraction() - 1);
        }
    }

    public static Flocking For(Row row, long seed) => row.Scenario switch
    {
        "Small" => new(row, seed, size: 100, birds: 200, vision: 5),
        "Large" => new(row, seed, size: 150, birds: 400, vision: 15),
        _ => new(row, seed, size: 2370, birds: 100_000, vision: 15),
    };

    public void Run()
    {
        for (var step = 0; step < Steps; step++)
        {
            SortByCell();
            if (_turns is null)
            {
                Parallel.For(0, Batches, _parallel, FlyBatch);
                (_birds, _spare) = (_spare, _birds);
                continue;
            }

            _dice.Shuffle<int>(_turns);
            foreach (var bird in _turns)
            {
                Fly(bird, _birds);
            }
        }
    }

    public double Read(string statistic) => statistic switch
    {
        "polarisation" => double.Hypot(_birds.VelocityX.Sum(), _birds.VelocityY.Sum()) / _count,
        "neighbours" => Enumerable.Range(0, _count).Average(CountNeighbours),
        _ => throw new ArgumentOutOfRangeException(nameof(statistic)),
    };

    private int CountNeighbours(int bird)
    {
        var count = -1;
        for (var other = 0; other < _count; other++)
        {
            var (x, y) = (_birds.X[other] - _birds.X[bird], _birds.Y[other] - _birds.Y[bird]);
            (x, y) = (x - _size * Math.Round(x / _size), y - _size * Math.Round(y / _size));
            count += x * x + y * y <= _vision * _vision ? 1 : 0;
        }

        return count;
    }

    private void SortByCell()
    {
        var (from, to, cellsPerUnit) = (_birds, _spare, _side / _size);
        Array.Clear(_firstInCell);
        for (var i = 0; i < _count; i++)
        {
            var (x, y) = (from.X[i] = Wrap(from.X[i]), from.Y[i] = Wrap(from.Y[i]));
            _firstInCell[_cellOf[i] = LaneOf(y * cellsPerUnit) * _side + LaneOf(x * cellsPerUnit)]++;
        }

        // Each entry becomes the end of its cell, and then moves back to the start as the cell is filled.
        for (var cell = 1; cell < _firstInCell.Length; cell++)
        {
            _firstInCell[cell] += _firstInCell[cell - 1];
        }

        for (var i = _count - 1; i >= 0; i--)
        {
            to.Set(--_firstInCell[_cellOf[i]], from.X[i], from.Y[i], from.VelocityX[i], from.VelocityY[i]);
        }

        (_birds, _spare) = (to, from);
    }

    private double Wrap(double value) => value < 0 ? value + _size : value >= _size ? value - _size : value;

    private int LaneOf(double cells) => Math.Min(double.ConvertToIntegerNative<int>(cells), _side - 1);

    private void FlyBatch(int batch)
    {
        for (var bird = _count * batch / Batches; bird < _count * (batch + 1) / Batches; bird++)
        {
            Fly(bird, _spare);
        }
    }

    private void Fly(int bird, Birds result)
    {
        var (birds, first, side) = (_birds, _firstInCell, _side);
        var (x, y) = (birds.X[bird], birds.Y[bird]);
        var (column, row) = (LaneOf(x * (side / _size)), LaneOf(y * (side / _size)));
        var flock = new FlockSum(_vision);
        for (var near = row - 1; near <= row + 1; near++)
        {
            var (cells, seenY) = near < 0 ? ((side - 1) * side, y + _size) : near == side ? (0, y - _size) : (near * side, y);
            flock.Add(birds, first[cells + Math.Max(column - 1, 0)], first[cells + Math.Min(column + 2, side)], x, seenY);
            if (column == 0 || column == side - 1)
            {
                var (across, seenX) = column == 0 ? (cells + side - 1, x + _size) : (cells, x - _size);
                flock.Add(birds, first[across], first[across + 1], seenX, seenY);
            }
        }

        // The sums include the bird itself, which is cheaper to take out again than to skip.
        var share = 1.0 / Math.Max(1, Vector.Sum(flock.Count) - 1);
        var velocityX = birds.VelocityX[bird] + (Vector.Sum(flock.SteeringX) - Alignment * birds.VelocityX[bird]) * share;
        var velocityY = birds.VelocityY[bird] + (Vector.Sum(flock.SteeringY) - Alignment * birds.VelocityY[bird]) * share;
        var scale = 1 / Math.Sqrt(velocityX * velocityX + velocityY * velocityY);
        result.Set(bird, x + velocityX * scale, y + velocityY * scale, velocityX * scale, velocityY * scale);
    }

    /// <summary>The columns are padded with zeros, so that a whole vector can be read from any bird.</summary>
    private sealed class Birds(int count)
    {
        public double[] X { get; } = new double[count + Vector<double>.Count];

        public double[] Y { get; } = new double[count + Vector<double>.Count];

        public double[] VelocityX { get; } = new double[count + Vector<double>.Count];

        public double[] VelocityY { get; } = new double[count + Vector<double>.Count];

        public void Set(int bird, double x, double y, double velocityX, double velocityY) =>
            (X[bird], Y[bird], VelocityX[bird], VelocityY[bird]) = (x, y, velocityX, velocityY);
    }

    private struct FlockSum(double vision)
    {
        private readonly Vector<double> _visionSquared = new(vision * vision);

        public Vector<double> SteeringX { get; private set; }

        public Vector<double> SteeringY { get; private set; }

        public Vector<long> Count { get; private set; }

        /// <summary>Adds those of a run of birds that are in sight of a point.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Birds birds, int start, int end, double x, double y)
        {
            for (var i = start; i < end; i += Vector<double>.Count)
            {
                var offsetX = Load(birds.X, i) - new Vector<double>(x);
                var offsetY = Load(birds.Y, i) - new Vector<double>(y);
                var squared = offsetX * offsetX + offsetY * offsetY;
                var isSeen = Vector.LessThanOrEqual(squared, _visionSquared)
                    & Vector.LessThan(Vector<long>.Indices, new Vector<long>(end - i));
                var isClose = Vector.LessThan(squared, Vector<double>.One);
                var pull = new Vector<double>(Cohesion) - (new Vector<double>(Separation) & isClose.As<long, double>());
                SteeringX += (pull * offsetX + Alignment * Load(birds.VelocityX, i)) & isSeen.As<long, double>();
                SteeringY += (pull * offsetY + Alignment * Load(birds.VelocityY, i)) & isSeen.As<long, double>();
                Count -= isSeen;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector<double> Load(double[] column, int bird) =>
            Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(column), (uint)bird);
    }
}
