using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

// An agent whose spirit has merged keeps acting, with the aggregate's fields in place of its own of the same name.
internal sealed partial class RoutineLowerer
{
    /// <summary>Whether <c>self</c> still thinks for itself; null if agents of this type always do.</summary>
    public Code? HasOwnSpirit(EntitySymbol type) => Code.All([
        .. Layout.Spirits.Where(link => link.Members == Layout.TableOf(type)).Select(link => link.Column.Dot("Values")[Self].Is("==", 0L)),
    ]);

    private List<(SpiritLink Link, ColumnLayout Column)> SharedSpiritOf(ColumnLayout column) =>
    [
        .. Layout.Spirits.Where(link => link.Fields.ContainsKey(column.Symbol)).Select(link => (link, Layout.ColumnOf(link.Fields[column.Symbol]))),
    ];

    private Code ReadThroughSpirit(ColumnLayout column, Row row, List<(SpiritLink Link, ColumnLayout Column)> shared)
    {
        var field = (FieldSymbol)column.Symbol;
        var value = Variable(field.Name, CodeTypes.Stored(field.Type), ReadOwnStorage(column, row));
        foreach (var (link, theirs) in shared)
        {
            // A body acts on what its spirit has just decided. The spirit's rules have run by then, and nobody else writes.
            var spirit = Declare("spirit", link.Column.Dot("Values")[row.Number]);
            If(spirit.Is("!=", 0L), () => Assign(value, Read(theirs, new Row(theirs.Owner, Declare("row", theirs.Owner.RowOf(spirit)), row.Whose == Whose.Own ? Whose.Own : Whose.Other, false))));
        }

        return Settled(value);
    }

    // Several bodies share the one spirit, so what they write to it is an influence.
    private void WriteThroughSpirit(ColumnLayout column, Row row, List<(SpiritLink Link, ColumnLayout Column)> shared, BoundAssignment assignment, Code value)
    {
        var done = NewLabel("written");
        foreach (var (link, theirs) in shared)
        {
            var spirit = Declare("spirit", link.Column.Dot("Values")[row.Number]);
            If(spirit.Is("!=", 0L), () =>
            {
                var target = Declare("row", theirs.Owner.RowOf(spirit));
                if (variant.IsSimultaneous)
                {
                    PostWrite(theirs, target, assignment, value);
                }
                else
                {
                    WriteAtOnce(theirs, target, assignment, value);
                }

                GoTo(done);
            });
        }

        Write(column, row, assignment, value);
        Mark(done);
    }
}
