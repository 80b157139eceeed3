using System.Globalization;
using ModelDsl.CompilerServices;
using Parquet;
using Parquet.Schema;

namespace ModelDsl.Data.Output.Records;

/// <summary>One column of one row group.</summary>
internal abstract class ParquetColumn(DataField definition)
{
    public DataField Field => definition;

    public static ParquetColumn For(ColumnInfo column) => column.Kind switch
    {
        ValueKind.Whole => new Plain<long>(new DataField<long?>(column.Name)),
        ValueKind.Real => new Plain<double>(new DataField<double?>(column.Name)),
        ValueKind.Flag => new Plain<bool>(new DataField<bool?>(column.Name)),
        ValueKind.Date => new Plain<DateTime>(
            new DateTimeDataField(column.Name, DateTimeFormat.Timestamp, true, DateTimeTimeUnit.Micros, isNullable: true)),
        _ => new Text(new DataField<string?>(column.Name)),
    };

    public abstract void Set(int row, object? value);

    public abstract Task WriteAsync(ParquetRowGroupWriter group, int rows);

    /// <summary>Replaces the rows.</summary>
    public abstract ValueTask ReadAsync(ParquetRowGroupReader group, DataField stored);

    private static Memory<T> Room<T>(ref T[] cells, int rows)
    {
        Array.Resize(ref cells, Math.Max(cells.Length, rows));
        return cells.AsMemory(0, rows);
    }

    private static void Put<T>(ref T[] cells, int row, T value)
    {
        if (row == cells.Length)
        {
            Array.Resize(ref cells, Math.Max(16, 2 * row));
        }

        cells[row] = value;
    }

    private sealed class Plain<T>(DataField definition) : ParquetColumn(definition)
        where T : struct
    {
        private T?[] cells = [];

        public override void Set(int row, object? value) =>
            Put(ref cells, row, (T?)(value is null or T
                ? value
                : Convert.ChangeType(value, typeof(T), CultureInfo.InvariantCulture)));

        public override Task WriteAsync(ParquetRowGroupWriter group, int rows) =>
            group.WriteAsync(Field, new ReadOnlyMemory<T?>(cells, 0, rows));

        public override ValueTask ReadAsync(ParquetRowGroupReader group, DataField stored) =>
            group.ReadAsync(stored, Room(ref cells, (int)group.RowCount));
    }

    private sealed class Text(DataField definition) : ParquetColumn(definition)
    {
        private string?[] cells = [];

        public override void Set(int row, object? value) => Put(ref cells, row, value is null ? null : CsvFile.TextOf(value));

        public override Task WriteAsync(ParquetRowGroupWriter group, int rows) => group.WriteAsync(Field, cells[..rows]);

        public override ValueTask ReadAsync(ParquetRowGroupReader group, DataField stored) =>
            group.ReadAsync(stored, Room(ref cells, (int)group.RowCount));
    }
}
