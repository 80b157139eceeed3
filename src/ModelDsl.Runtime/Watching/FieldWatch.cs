using ModelDsl.CompilerServices;

namespace ModelDsl.Watching;

/// <summary>A field with a copy of its values, as they were after the last instant.</summary>
internal abstract class FieldWatch(NamedField named)
{
    public NamedField Field => named;

    public static FieldWatch Of(NamedField field)
    {
        var type = field.Column.GetType();
        while (!type.IsGenericType || type.GetGenericTypeDefinition() != typeof(Column<>))
        {
            type = type.BaseType!;
        }

        return (FieldWatch)Activator.CreateInstance(typeof(Typed<>).MakeGenericType(type.GenericTypeArguments), field)!;
    }

    public abstract object? Now(int row);

    public abstract object? Before(int oldRow);

    public abstract bool HasChanged(int oldRow, int row);

    public abstract void Remember();

    private sealed class Typed<T>(NamedField field) : FieldWatch(field)
    {
        private static readonly bool HoldsCollections = typeof(T).IsAssignableTo(typeof(INestedCollection));

        private T[] _before = [];

        private T[] Values => ((Column<T>)Field.Column).Values;

        public override object? Now(int row) => Field.Show(Values[row]);

        public override object? Before(int oldRow) => Field.Show(_before[oldRow]);

        public override bool HasChanged(int oldRow, int row) => !EqualityComparer<T>.Default.Equals(_before[oldRow], Values[row]);

        public override void Remember()
        {
            var values = Values.AsSpan(0, Field.Column.Table.Count);
            Array.Resize(ref _before, Values.Length);
            if (!HoldsCollections)
            {
                values.CopyTo(_before);
                return;
            }

            for (var row = 0; row < values.Length; row++)
            {
                _before[row] = (T)((INestedCollection?)values[row])?.CopyInto(_before[row])!;
            }
        }
    }
}
