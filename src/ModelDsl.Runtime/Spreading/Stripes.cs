using System.Runtime.CompilerServices;
using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

/// <summary>A space, cut across its longer side into one stripe for each worker. The outer stripes have no outer edge.</summary>
internal sealed class Stripes
{
    private const int Bins = Home.Bins;

    // New cuts move agents, so they have to be worth it.
    private const double Tolerance = 1.04;

    private readonly bool _wraps;
    private readonly double _start;
    private readonly double _length;

    // Worker w holds from cut w - 1 up to cut w.
    private readonly double[] _cuts;

    public Stripes(Home home, int workers)
    {
        (_wraps, _start, _length) = (home.Wraps, home.Start, home.Length);
        _cuts = [.. Enumerable.Range(0, workers + 1).Select(cut => _start + _length * cut / workers)];
    }

    private int Workers => _cuts.Length - 1;

    [MethodImpl(Tuning.Inline)]
    public int OwnerAt(double along)
    {
        var worker = 1;
        while (worker < Workers && along >= _cuts[worker])
        {
            worker++;
        }

        return worker;
    }

    /// <summary>Whether one of a worker's agents could find something here.</summary>
    public bool Reaches(int worker, double along, double halo)
    {
        var (low, high) = Bounds(worker, -Padded(halo));
        return worker > 0
            && ((along >= low && along <= high) || (_wraps && (along - _length >= low || along + _length <= high)));
    }

    /// <summary>The part of a worker's stripe that no other worker reaches.</summary>
    public (double Low, double High) Interior(int worker, double halo) => worker == 0 ? (1, -1) : Bounds(worker, Padded(halo));

    /// <summary>Moves the cuts so that each worker has the same load, unless they nearly have. Says whether it did.</summary>
    public bool Balance(long[] loadByBin)
    {
        var (total, loads) = (loadByBin.Sum(), new long[Workers + 1]);
        for (var bin = 0; bin < Bins; bin++)
        {
            loads[OwnerAt(_start + _length * (bin + 0.5) / Bins)] += loadByBin[bin];
        }

        if (loads.Max() <= Tolerance * total / Workers + loadByBin.Max())
        {
            return false;
        }

        var (below, cut) = (0L, 1);
        for (var bin = 0; bin < Bins; bin++)
        {
            for (below += loadByBin[bin]; cut < Workers && below * Workers >= total * cut; cut++)
            {
                _cuts[cut] = _start + _length * (bin + 1) / Bins;
            }
        }

        return true;
    }

    private double Padded(double halo) => halo + (halo + _length) * 1e-9;

    private (double Low, double High) Bounds(int worker, double inset) => (
        worker <= 1 && !_wraps ? double.NegativeInfinity : _cuts[Math.Max(0, worker - 1)] + inset,
        worker == Workers && !_wraps ? double.PositiveInfinity : _cuts[worker] - inset);
}
