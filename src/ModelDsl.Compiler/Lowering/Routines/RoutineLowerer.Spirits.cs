using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

// An agent whose spirit has merged keeps acting, with the aggregate's fields in place of its own of the same name.
internal sealed partial class RoutineLowerer
{
    /// <summary>Whether <c>self</c> still thinks for itself; null if agents of this type always do.</summary>
    public Code? HasOwnSpirit(EntitySymbol type) => Code.All([
        .. Layout.Spirits.Where(link => link.Members == Layout.TableOf(type))
            .Select(link => link.Column.Dot("Values")[Self].Is("==", 0L)),
    ]);

    /// <summary>Whether the spirit of <c>self</c> begins a step, and sets <c>dt</c>; null if it keeps to one level.</summary>
    public Code? BeginsSpiritStep(EntitySymbol type, List<LevelSymbol> levels) =>
        levels.Count == 1 && !type.Family.SelectMany(kind => kind.AllBodies).Any(body => Facts[body, Fact.Switched]) ? null
        : type.AllBodies.Any() ? Code.Invoke("SpiritSteps.Begin", Context, Layout.TableOf(type).Table, Self)
        : Code.Invoke("SpiritSteps.Begin", Context, Code.Name("Clock"), Code.List(levels.Select(level => Layout[level])));

    /// <summary>Changes a field's collection in place, or that of the spirit which stands in for it.</summary>
    public void EditThroughSpirit(BoundField field, Action<Code> change, Action<Code>? mirror)
    {
        var (column, row) = (Layout.ColumnOf(field.Field), TargetOf(field));
        var refusal = Code.Text(
            $"'{field.Field.Name}' is shared by several bodies, which cannot all change it in place at once; "
            + "change it in a rule of the shared spirit, or in an 'in turn' rule");
        ThroughSpirit(row, SharedSpiritOf(column), () => EditField(column, row, change, mirror), (theirs, target) =>
        {
            if (variant.IsSimultaneous)
            {
                Do(Code.Invoke("RuleException.Throw", Site(field), refusal));
            }
            else
            {
                EditField(theirs, new Row(theirs.Owner, target, Whose.Other, false), change, mirror);
            }
        });
    }

    /// <summary>The column itself, then all that can stand in for it, since spirits can merge again; empty if none can.</summary>
    private List<ColumnLayout> SharedSpiritOf(ColumnLayout column)
    {
        List<ColumnLayout> all = [column];
        for (var i = 0; i < all.Count; i++)
        {
            all.AddRange([.. LinksOf(all[i]).Select(link => link.Theirs).Distinct().Except(all.Skip(1))]);
        }

        return all.Count == 1 ? [] : all;
    }

    private IEnumerable<(Code Holder, ColumnLayout Theirs)> LinksOf(ColumnLayout column) => Layout.Spirits
        .Where(link => link.Fields.ContainsKey(column.Symbol))
        .Select(link => (link.Column, Layout.ColumnOf(link.Fields[column.Symbol])));

    /// <summary>Follows a row to the outermost spirit that stands in for one of its fields.</summary>
    private void ThroughSpirit(Row row, List<ColumnLayout> columns, Action own, Action<ColumnLayout, Code> shared)
    {
        if (columns.Count == 0)
        {
            own();
            return;
        }

        var (stage, at) = (Variable("stage", "int", 0), Variable("spirit", "int", row.Number));
        While(true, () =>
        {
            for (var i = 0; i < columns.Count; i++)
            {
                foreach (var (holder, theirs) in LinksOf(columns[i]))
                {
                    If(Code.All(stage.Is("==", i), holder.Dot("Values")[at].Is("!=", 0L)), () =>
                    {
                        Assign(at, theirs.Owner.RowOf(holder.Dot("Values")[at]));
                        Assign(stage, columns.IndexOf(theirs, 1));
                        Jump("continue");
                    });
                }
            }

            Jump("break");
        });
        var target = Declare("row", at);
        If(stage.Is("==", 0), own);
        for (var i = 1; i < columns.Count; i++)
        {
            If(stage.Is("==", i), () => shared(columns[i], target));
        }
    }

    // A body acts on what its spirit has just decided. The spirit's rules have run by then, and nobody else writes.
    private Code ReadThroughSpirit(ColumnLayout column, Row row, List<ColumnLayout> shared)
    {
        var field = (FieldSymbol)column.Symbol;
        var value = Variable(field.Name, CodeTypes.Stored(field.Type));
        ThroughSpirit(row, shared, () => Assign(value, ReadOwnStorage(column, row)), (theirs, target) =>
        {
            var isSettled = row.Whose == Whose.Own && theirs.Owner != row.Table;
            Assign(value, ReadOwnStorage(theirs, new Row(theirs.Owner, target, isSettled ? Whose.Own : Whose.Other, false)));
        });
        return Settled(value);
    }

    // Several bodies share the one spirit, so what they write to it is an influence.
    private void WriteThroughSpirit(
        ColumnLayout column, Row row, List<ColumnLayout> shared, BoundAssignment assignment, Code value) =>
        ThroughSpirit(row, shared, () => Write(column, row, assignment, value), (theirs, target) =>
        {
            if (variant.IsSimultaneous)
            {
                PostWrite(theirs, target, assignment, value);
            }
            else
            {
                WriteAtOnce(theirs, target, assignment, value);
            }
        });
}
