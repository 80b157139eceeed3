namespace ModelDsl.CompilerServices;

// The objects through which C# sees rows. One is made when first asked for, and stays the same while its row lives.
public sealed partial class RowTable
{
    private readonly Dictionary<long, Entity> _views = [];

    internal Engine Engine => _engine;

    /// <summary>The view of a stored reference, or null for none and for the dead.</summary>
    public Entity? ViewOfId(long id) => RowOf(id) is var row && Exists(row) ? ViewOf(row) : null;

    public Entity ViewOf(int row)
    {
        lock (_views)
        {
            var id = IdOf(row);
            if (!_views.TryGetValue(id, out var view))
            {
                _views[id] = view = _engine.CreateView(new Handle(this, id), KindOf(row));
            }

            return view;
        }
    }

    private void ForgetDeadViews()
    {
        foreach (var id in _views.Keys)
        {
            if (!IsArranged && RowOf(id) < 0)
            {
                _views.Remove(id);
            }
        }
    }
}
