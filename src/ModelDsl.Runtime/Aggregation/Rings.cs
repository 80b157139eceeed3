namespace ModelDsl.CompilerServices;

/// <summary>
/// Gives the candidates of a <see cref="Crowd"/> in the same order, where their table is split. Its rows come and go, so this
/// asks an index for ever wider rings, and sees to it that each ring's agents are here.
/// </summary>
internal sealed class Rings(Selection members, PlanePlacement placement, Func<int, bool> isFree)
{
    private readonly PlaneIndex _index = new(placement, members);
    private readonly Matches _found = new();
    private readonly Ranking _nearest = new();
    private Vec _centre;
    private double _limit;
    private double _searched;

    public void Begin(Vec centre, double limit)
    {
        (_centre, _limit, _searched) = (centre, limit, double.IsFinite(centre.X + centre.Y) ? -1 : limit);
        _nearest.Clear();
    }

    /// <param name="next">The distance, the id and the row.</param>
    public bool TryTake(out Ranked next)
    {
        while (_nearest.Count == 0 && _searched < _limit && !members.Table.Partition!.Errands.HasMissed)
        {
            Widen();
        }

        return _nearest.TryTake(out next);
    }

    private void Widen()
    {
        var (table, space) = (members.Table, placement.Space);
        var outer = _searched < 0 ? 2 * Math.Sqrt(space.Width * space.Height / Math.Max(1, table.Peak)) : 2 * _searched;
        outer = outer > 2 * (space.Width + space.Height) ? _limit : Math.Min(outer, _limit);

        // The distances below decide, whatever the index rounds.
        var reach = outer + (Math.Abs(outer) + space.Width + space.Height) * 1e-9;
        table.Gather(_index, _centre, reach, site: 0);
        _index.Within(_found, _centre, reach, except: -1, site: 0);
        foreach (var row in _found.Rows.AsSpan(0, _found.Count))
        {
            var distance = space.Offset(_centre, placement.Values[row]).Length;
            if (distance > _searched && distance <= outer && isFree(row))
            {
                _nearest.Add(distance, table.IdOf(row), row);
            }
        }

        _searched = outer;
    }
}
