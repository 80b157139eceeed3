using MessagePack;
using MessagePack.Formatters;

namespace ModelDsl.CompilerServices;

/// <summary>
/// The MessagePack formatter of each type that a model stores. The plain ones are here, and the generated engine adds those
/// of its collections, optionals and influences, so nothing is found by reflection.
/// </summary>
public sealed class Formats
{
    private readonly Dictionary<Type, object> _formatters = [];

    internal Formats()
    {
        Add(Int64Formatter.Instance);
        Add(Int32Formatter.Instance);
        Add(DoubleFormatter.Instance);
        Add(BooleanFormatter.Instance);
        Add(NullableStringFormatter.Instance);
        Add(DateTimeFormatter.Instance);
        Add(ByteArrayFormatter.Instance);
        Add(new VecFormatter());
        Add(new NetworkPlaceFormatter());
        Add(new NothingFormatter());
    }

    /// <summary>Reads the header of an array that must have a certain length.</summary>
    public static void ReadHeader(ref MessagePackReader reader, int length)
    {
        if (reader.ReadArrayHeader() != length)
        {
            throw new MessagePackSerializationException($"Expected {length} values.");
        }
    }

    public void Add<T>(IMessagePackFormatter<T> formatter) => _formatters[typeof(T)] = formatter;

    public IMessagePackFormatter<T> Of<T>() => (IMessagePackFormatter<T>)_formatters[typeof(T)];

    public void AddOptional<T>()
        where T : struct => Add(new StaticNullableFormatter<T>(Of<T>()));

    public void AddList<T>() => Add(new ListFormatter<T>(Of<T>()));

    public void AddMap<TKey, TValue>()
        where TKey : notnull => Add(new MapFormatter<TKey, TValue>(Of<TKey>(), Of<TValue>()));

    private sealed class VecFormatter : IMessagePackFormatter<Vec>
    {
        public void Serialize(ref MessagePackWriter writer, Vec value, MessagePackSerializerOptions options)
        {
            writer.WriteArrayHeader(2);
            writer.Write(value.X);
            writer.Write(value.Y);
        }

        public Vec Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
        {
            ReadHeader(ref reader, 2);
            return new Vec(reader.ReadDouble(), reader.ReadDouble());
        }
    }

    private sealed class NetworkPlaceFormatter : IMessagePackFormatter<NetworkPlace>
    {
        public void Serialize(ref MessagePackWriter writer, NetworkPlace value, MessagePackSerializerOptions options)
        {
            writer.WriteArrayHeader(3);
            writer.Write(value.Edge);
            writer.Write(value.Offset);
            writer.Write(value.Node);
        }

        public NetworkPlace Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
        {
            ReadHeader(ref reader, 3);
            return NetworkPlace.Along(reader.ReadInt32(), reader.ReadDouble(), reader.ReadInt32());
        }
    }

    private sealed class NothingFormatter : IMessagePackFormatter<ValueTuple>
    {
        public void Serialize(ref MessagePackWriter writer, ValueTuple value, MessagePackSerializerOptions options) =>
            writer.WriteArrayHeader(0);

        public ValueTuple Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
        {
            ReadHeader(ref reader, 0);
            return default;
        }
    }

    private sealed class ListFormatter<T>(IMessagePackFormatter<T> items) : IMessagePackFormatter<ModelList<T>?>
    {
        public void Serialize(ref MessagePackWriter writer, ModelList<T>? value, MessagePackSerializerOptions options)
        {
            if (value is null)
            {
                writer.WriteNil();
                return;
            }

            writer.WriteArrayHeader(value.Count);
            for (var i = 0; i < value.Count; i++)
            {
                items.Serialize(ref writer, value[i], options);
            }
        }

        public ModelList<T>? Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
        {
            var list = reader.TryReadNil() ? null : new ModelList<T>();
            for (var count = list is null ? 0 : reader.ReadArrayHeader(); count > 0; count--)
            {
                list!.Add(items.Deserialize(ref reader, options), site: 0);
            }

            return list;
        }
    }

    private sealed class MapFormatter<TKey, TValue>(IMessagePackFormatter<TKey> keys, IMessagePackFormatter<TValue> values)
        : IMessagePackFormatter<ModelMap<TKey, TValue>?>
        where TKey : notnull
    {
        public void Serialize(ref MessagePackWriter writer, ModelMap<TKey, TValue>? value, MessagePackSerializerOptions options)
        {
            if (value is null)
            {
                writer.WriteNil();
                return;
            }

            writer.WriteMapHeader(value.Count);
            foreach (var entry in value)
            {
                keys.Serialize(ref writer, entry.Key, options);
                values.Serialize(ref writer, entry.Value, options);
            }
        }

        public ModelMap<TKey, TValue>? Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
        {
            var map = reader.TryReadNil() ? null : new ModelMap<TKey, TValue>();
            for (var count = map is null ? 0 : reader.ReadMapHeader(); count > 0; count--)
            {
                map!.Set(keys.Deserialize(ref reader, options), values.Deserialize(ref reader, options), site: 0);
            }

            return map;
        }
    }
}
