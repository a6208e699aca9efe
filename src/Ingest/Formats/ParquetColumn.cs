using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace EpiNet.Ingest.Formats;

/// <summary>One column of a row group, as text. A date is written as ISO, and a null as a blank.</summary>
/// <param name="Text">By row.</param>
/// <param name="IsNumber">Whether the file stores numbers in it.</param>
internal sealed record ParquetColumn(Func<int, string> Text, bool IsNumber = false)
{
    private static readonly Dictionary<Type, Func<ParquetRowGroupReader, DataField, ParquetColumn>> Readers = new()
    {
        [typeof(string)] = Texts,
        [typeof(ReadOnlyMemory<char>)] = Texts,
        [typeof(sbyte)] = Numbers<sbyte>,
        [typeof(byte)] = Numbers<byte>,
        [typeof(short)] = Numbers<short>,
        [typeof(ushort)] = Numbers<ushort>,
        [typeof(int)] = Numbers<int>,
        [typeof(uint)] = Numbers<uint>,
        [typeof(long)] = Numbers<long>,
        [typeof(ulong)] = Numbers<ulong>,
        [typeof(float)] = Numbers<float>,
        [typeof(double)] = Numbers<double>,
        [typeof(decimal)] = Numbers<decimal>,
        [typeof(bool)] = (group, field) => Values<bool>(group, field, flag => flag ? "true" : "false"),
        [typeof(DateOnly)] = (group, field) => Values<DateOnly>(group, field, date => $"{date:O}"),
        [typeof(DateTime)] = Moments,
    };

    /// <summary>A column of another type, such as a geometry, is there but says nothing.</summary>
    public static ParquetColumn Read(ParquetRowGroupReader group, DataField field) =>
        Readers.TryGetValue(field.ClrType, out var read) ? read(group, field) : new ParquetColumn(_ => "[...]");

    private static ParquetColumn Texts(ParquetRowGroupReader group, DataField field)
    {
        var texts = new string?[group.RowCount];
        Wait(group.ReadAsync(field, texts.AsMemory()));
        return new ParquetColumn(row => texts[row] ?? "");
    }

    private static ParquetColumn Numbers<T>(ParquetRowGroupReader group, DataField field)
        where T : struct, IFormattable =>
        Values<T>(group, field, value => value.ToString(null, CultureInfo.InvariantCulture)) with
        {
            IsNumber = true,
        };

    private static ParquetColumn Moments(ParquetRowGroupReader group, DataField field)
    {
        var zone = field is DateTimeDataField { IsAdjustedToUTC: true, DateTimeFormat: not DateTimeFormat.Date }
            ? "Z"
            : "";
        return Values<DateTime>(group, field, moment => $"{moment:s}{zone}");
    }

    private static ParquetColumn Values<T>(ParquetRowGroupReader group, DataField field, Func<T, string> write)
        where T : struct
    {
        if (field.MaxDefinitionLevel == 0)
        {
            var required = new T[group.RowCount];
            Wait(group.ReadAsync<T>(field, required.AsMemory()));
            return new ParquetColumn(row => write(required[row]));
        }

        var optional = new T?[group.RowCount];
        Wait(group.ReadAsync<T>(field, optional.AsMemory()));
        return new ParquetColumn(row => optional[row] is { } value ? write(value) : "");
    }

    /// <summary>The library is asynchronous only, and the bytes are at hand.</summary>
    private static void Wait(ValueTask reading) => reading.AsTask().GetAwaiter().GetResult();
}
