using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

internal sealed partial class RoutineLowerer
{
    private static MarsType ElementOf(MarsType collection) =>
        collection.Required is MapType map ? map.Value : ((CollectionType)collection.Required).Item;

    private Code NewCollection(BoundCollection collection)
    {
        var type = CodeTypes.Stored(collection.Type);
        var items = InOrder(collection.Items.Select<BoundExpression, Func<Code>>(item => () => Stored(item)));
        if (collection.Type is not MapType || items.Length == 0)
        {
            return items.Length == 0 ? Code.New(type) : Code.Invoke(type + ".Of", Code.List(items));
        }

        var map = Declare("map", Code.New(type));
        for (var i = 0; i < items.Length; i += 2)
        {
            Do(map.Call("Set", items[i], items[i + 1], Site(collection)));
        }

        return map;
    }

    private Code ConvertCollection(Code source, MarsType from, MarsType to)
    {
        var (fromItem, toItem) = (ElementOf(from), ElementOf(to));
        Code Converted(Code item) => toItem.Required is EntityType ? item : Convert(item, fromItem, toItem);
        var result = Variable("converted", CodeTypes.Stored(to));
        If(from is OptionalType ? source.Is("!=", Code.Null) : null, () =>
        {
            Assign(result, Code.New(CodeTypes.Stored(to.Required)));
            For("i", 0, source.Dot(to.Required is MapType ? "Slots" : "Count"), i =>
            {
                Only(to.Required is MapType ? source.Call("IsUsed", i) : null);
                Do(to.Required is MapType
                    ? result.Call("Set", source.Call("KeyAt", i), Converted(source.Call("ValueAt", i)), 0)
                    : result.Call("Add", Converted(source[i]), 0));
            });
        });
        return Settled(result);
    }

    /// <summary>The stored item.</summary>
    private Code ReadItem(BoundIndex index)
    {
        var operands = InOrder(() => Value(index.Collection), () => Stored(index.Index));
        return ItemOf(Keep(operands[0], "items"), Keep(operands[1], "key"), index);
    }

    private Code ItemOf(Code collection, Code key, BoundIndex index)
    {
        if (index.Collection.Type is MapType map)
        {
            var item = Variable("item", CodeTypes.Stored(map.Value));
            AbsentIf(!collection.Call("TryGet", key, item.Out()), index, "the map has no such key");
            return Settled(item);
        }

        AbsentIf(!collection.Call("Has", key), index, "there is no item with this number (they count from 0)");
        return collection[key is ConstantCode { Value: long whole } ? (int)whole : key.As("int")];
    }

    private void AssignItem(BoundAssignment assignment, BoundIndex index)
    {
        var key = Keep(Stored(index.Index), "key");
        var value = Keep(Stored(assignment.Value));
        var isMap = index.Collection.Type is MapType;
        Edit(
            index.Collection,
            items => Do(
                items.Call("Set", key, assignment.Operator is null ? value : Combined(
                    assignment, ItemOf(items, key, index), value), Site(assignment))),
            isMap && assignment.Operator is null && index.Type.Required is not CollectionType
                ? pending => Do(pending.Call("Set", key, value, Site(assignment)))
                : null);
    }

    /// <summary>Changes a collection in place.</summary>
    /// <param name="mirror">
    /// The same change for the pending copy of a field, which its agent may have changed in this step. Without one, the
    /// pending copy is replaced.
    /// </param>
    private void Edit(BoundExpression target, Action<Code> change, Action<Code>? mirror)
    {
        switch (target)
        {
            case BoundIndex index:
                var key = Keep(Stored(index.Index), "key");
                Edit(index.Collection, outer => change(Keep(ItemOf(outer, key, index), "items")), null);
                break;
            case BoundUnwrap unwrap:
                Edit(unwrap.Operand, items => change(Opened(items, unwrap.Operand.Type, unwrap)), null);
                break;
            case BoundField field:
                EditThroughSpirit(field, change, mirror);
                break;
            default:
                change(Keep(Value(target), "items"));
                break;
        }
    }

    private void EditField(ColumnLayout column, Row row, Action<Code> change, Action<Code>? mirror)
    {
        if (variant.IsSimultaneous)
        {
            change(Keep(OwnPending(column)[row.Number], "items"));
            return;
        }

        Release(row, column);
        change(Keep(column.Values[row.Number], "items"));
        if (column.IsBuffered && mirror is not null)
        {
            mirror(column.Pending[row.Number]);
        }
        else if (column.IsBuffered)
        {
            Do(column.Column.Call("SetNow", row.Number, column.Values[row.Number]));
        }
    }

    private Code CollectionIntrinsic(BoundIntrinsic call)
    {
        var (collection, operation) = (call.Arguments[0], call.Operation);
        if (operation == Semantics.Intrinsic.Length)
        {
            return (BufferOf(collection)?.Matches ?? Value(collection)).Dot("Count").As("long");
        }

        if (operation >= Semantics.Intrinsic.Add)
        {
            return EditIntrinsic(call, [.. call.Arguments.Skip(1).Select(argument => Keep(Stored(argument)))]);
        }

        if (operation is Semantics.Intrinsic.Peek or Semantics.Intrinsic.Last)
        {
            var items = Keep(Value(collection), "items");
            AbsentIf(items.Dot("Count").Is("==", 0), call, "it is empty");
            return Running(items[operation == Semantics.Intrinsic.Peek ? 0 : items.Dot("Count") - 1], call.Type);
        }

        var operands = InOrder(() => Value(collection), () => Stored(call.Arguments[1]));
        return operation == Semantics.Intrinsic.Contains
            ? operands[0].Call("Contains", operands[1])
            : PresentUnlessNegative(operands[0].Call("IndexOf", operands[1]).As("long"), call, "it is not in the list");
    }

    private Code EditIntrinsic(BoundIntrinsic call, Code[] arguments)
    {
        var (target, method) = (call.Arguments[0], call.Operation.ToString());
        switch (call.Operation)
        {
            case Semantics.Intrinsic.Take:
                var taken = Variable("taken", CodeTypes.Stored(call.Type));
                void Take(Code items)
                {
                    AbsentIf(items.Dot("Count").Is("==", 0), call, "there is nothing to take");
                    Assign(taken, items.Call("Take"));
                }

                Edit(target, Take, pending => Do(pending.Call("Remove", taken)));
                return Running(Settled(taken), call.Type);
            case Semantics.Intrinsic.Add when ElementOf(target.Type).Required is not CollectionType:
                void Append(Code items) => Do(items.Call(method, arguments[0], Site(call)));
                Edit(target, Append, Append);
                break;
            case Semantics.Intrinsic.Remove or Semantics.Intrinsic.Clear or Semantics.Intrinsic.Sort:
                void Apply(Code items) => Do(items.Call(method, arguments));
                Edit(target, Apply, Apply);
                break;
            default:
                Edit(target,
                    items => Do(
                        items.Call(method,
                            call.Operation == Semantics.Intrinsic.Shuffle ? [Rng.ByRef()] : [.. arguments, Site(call)])), null);
                break;
        }

        return 0;
    }
}
