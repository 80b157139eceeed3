using ModelDsl.Output;

namespace ModelDsl.CompilerServices;

/// <summary>Keeps the records' times, and passes what generated code writes on to the run's observers.</summary>
public sealed class Recorder
{
    private const int MaxBins = 1_000_000;
    private const int MaxHeatmapCells = 100_000_000;

    private readonly Engine _engine;
    private readonly List<IRunObserver> _observers = [];
    private readonly SortedDictionary<long, long> _bins = [];
    private long[] _periods = [];
    private long[] _due = [];
    private RecordInfo? _record;
    private Heatmap? _heatmap;
    private double _binOrigin;
    private double _binWidth;

    internal Recorder(Engine engine) => _engine = engine;

    internal long NextTime { get; private set; } = Clock.Never;

    private double Time => _engine.Clock.UnitsOf(_engine.Clock.Granules);

    public void Every(int record, double period, int site) => _periods[record] = _engine.Clock.Period(period, site);

    public void Row(params ReadOnlySpan<object?> values)
    {
        foreach (var observer in _observers)
        {
            observer.WriteRow(_record!, Time, values);
        }
    }

    /// <summary>The origin, the width and the values are in the unit that the bins are shown in.</summary>
    public void BeginHistogram(double origin, double width, int site)
    {
        if (!(width > 0 && double.IsFinite(width + origin)))
        {
            RuleException.Throw(site, $"the width of a histogram's bins must be above zero, but is {Texts.Of(width)}");
        }

        (_binOrigin, _binWidth) = (origin, width);
        _bins.Clear();
    }

    /// <summary>A bin holds its lower edge. A value that misses an edge only by rounding counts as on it.</summary>
    public void Count(double value, int site)
    {
        var bin = Numbers.Floor((value - _binOrigin) / _binWidth + 1e-9, site);
        _bins[bin] = _bins.GetValueOrDefault(bin) + 1;
    }

    public void EndHistogram(int site)
    {
        var (first, last) = _bins.Count == 0 ? (0, -1) : (_bins.Keys.First(), _bins.Keys.Last());
        if ((double)last - first >= MaxBins)
        {
            RuleException.Throw(site, $"this histogram would have more than {MaxBins:N0} bins; make them wider");
        }

        for (var bin = first; bin <= last; bin++)
        {
            Row(Edge(bin), Edge(bin + 1), _bins.GetValueOrDefault(bin));
        }
    }

    public void BeginHeatmap(PlaneSpace space, double cell, int site) =>
        BeginHeatmap(space.Min, space.Width, space.Height, cell, space.Projection, site);

    public void BeginHeatmap(GridSpace space, double cell, int site) =>
        BeginHeatmap(default, space.Width, space.Height, cell, null, site);

    /// <summary>What lies outside the layer's bounds is counted at its edge.</summary>
    public void Heat(Vec position, double value)
    {
        var (map, offset) = (_heatmap!, (position - _heatmap!.LowerLeft) / _heatmap.CellSize);
        var (column, row) = ((int)Math.Clamp(offset.X, 0, map.Columns - 1), (int)Math.Clamp(offset.Y, 0, map.Rows - 1));
        map.Values[row * map.Columns + column] += value;
    }

    public void EndHeatmap() => _observers.ForEach(observer => observer.WriteHeatmap(_record!, Time, _heatmap!));

    internal void Add(IRunObserver observer) => _observers.Add(observer);

    /// <summary>The other records are written once, at the end.</summary>
    internal bool IsPeriodic(int record) => _periods[record] > 0;

    internal void Prepare(int records) => (_periods, _due) = (new long[records], new long[records]);

    internal void Start() => NextTime = _observers.Count > 0 && _periods.Any(period => period > 0) ? 0 : Clock.Never;

    /// <summary>What was due up to the checkpoint's instant has been written.</summary>
    internal void Resume()
    {
        var now = _engine.Clock.Granules;
        _due = Array.ConvertAll(_periods, period => period == 0 ? 0 : (now / period + 1) * period);
        NextTime = _observers.Count == 0 ? Clock.Never : _due.Where(due => due > 0).DefaultIfEmpty(Clock.Never).Min();
    }

    internal void WriteDue()
    {
        var now = _engine.Clock.Granules;
        NextTime = Clock.Never;
        for (var record = 0; record < _periods.Length; record++)
        {
            if (_periods[record] > 0)
            {
                if (_due[record] == now)
                {
                    Write(record);
                    _due[record] += _periods[record];
                }

                NextTime = Math.Min(NextTime, _due[record]);
            }
        }
    }

    /// <summary>Writes the records that have no period, once.</summary>
    internal void WriteFinal()
    {
        for (var record = 0; _observers.Count > 0 && record < _periods.Length; record++)
        {
            if (_periods[record] == 0 && _due[record] != Clock.Never)
            {
                _due[record] = Clock.Never;
                Write(record);
            }
        }
    }

    // Decimals drop the noise of the product and the sum, as in -0.3 + 3 * 0.1. Adding zero turns -0 into 0.
    private double Edge(long bin) => _binWidth > 1e-13 && Math.Abs(_binOrigin) + (Math.Abs((double)bin) + 1) * _binWidth < 1e15
        ? (double)((decimal)_binOrigin + bin * (decimal)_binWidth) + 0.0
        : _binOrigin + bin * _binWidth;

    private void BeginHeatmap(Vec corner, double width, double height, double cell, IMapProjection? projection, int site)
    {
        // 2.1 / 0.3 is a hair above 7.
        var (columns, rows) = (Math.Ceiling(width / cell * (1 - 1e-12)), Math.Ceiling(height / cell * (1 - 1e-12)));
        if (!(cell > 0 && double.IsFinite(cell) && columns * rows <= MaxHeatmapCells))
        {
            RuleException.Throw(site, $"a heat map's cell must be above zero and give at most {MaxHeatmapCells:N0} cells");
        }

        _heatmap = new Heatmap(corner, cell, (int)columns, (int)rows, new double[(int)(columns * rows)], projection);
    }

    private void Write(int record)
    {
        _record = _engine.Info.Records[record];
        _engine.WriteRecord(record, _engine.BeginObserving());
        _engine.Main.Mode = Mode.Immediate;
        _observers.ForEach(observer => observer.EndSample(_record, Time));
    }
}
