using EpiNet.Ingest.Sources;
using EpiNet.Pipeline.Model;
using Parquet;
using Parquet.Schema;

namespace EpiNet.Ingest.Formats;

/// <summary>
/// A Parquet file as a table, one row group in memory at a time. A nested field is <c>outer.inner</c>, and lists are
/// left out.
/// </summary>
internal sealed class ParquetRows : BufferedRows
{
    private readonly string name;
    private readonly Stream content;
    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private ParquetColumn[] columns = [];
    private int nextGroup;
    private int groupRows;
    private int row;
    private long number = -1;

    public ParquetRows(string name, Stream content)
    {
        this.name = name;
        this.content = content;
        var options = new ParquetOptions { TreatByteArrayAsString = true, UseDateOnlyTypeForDates = true };
        reader = Guarded(() => ParquetReader.CreateAsync(content, options).GetAwaiter().GetResult());
        fields = Guarded(() => Array.FindAll(reader.Schema.GetDataFields(), field => field.MaxRepetitionLevel == 0));
        if (Guarded(Excess) is { } cause)
        {
            throw new UnusableDataException($"{name}: {cause}.");
        }
    }

    public override string Place => $"row {number}";

    public override bool Read()
    {
        StartRow(fields.Length);
        if (++number == 0)
        {
            foreach (var (column, field) in fields.Index())
            {
                Set(column, string.Join('.', field.Path.ToList()));
            }

            return true;
        }

        while (row == groupRows)
        {
            if (nextGroup == reader.RowGroupCount)
            {
                return false;
            }

            columns = Guarded(NextGroup);
        }

        for (var column = 0; column < columns.Length; column++)
        {
            Set(column, columns[column].Text(row), columns[column].IsNumber);
        }

        row++;
        return true;
    }

    public override void Dispose()
    {
        reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
        content.Dispose();
    }

    /// <summary>A few bytes can stand for any number of equal cells, so each cell counts as a byte at least.</summary>
    private string? Excess()
    {
        var groups = reader.Metadata!.RowGroups;
        var bytes = groups.Sum(group =>
            group.Columns.Sum(chunk => (double)Math.Max(chunk.MetaData!.TotalUncompressedSize, group.NumRows))
        );
        return bytes > Limits.Bytes ? Limits.TooLarge
            : groups.Exists(group => (double)group.NumRows * fields.Length > Limits.RowGroupCells)
                ? $"has a row group of more than the limit of {Limits.RowGroupCells:N0} cells"
            : null;
    }

    private ParquetColumn[] NextGroup()
    {
        using var group = reader.OpenRowGroupReader(nextGroup++);
        groupRows = checked((int)(uint)group.RowCount);
        row = 0;
        return groupRows == 0 ? [] : Array.ConvertAll(fields, field => ParquetColumn.Read(group, field));
    }

    /// <summary>The library reports a damaged file with whatever exception its parsing happens to meet.</summary>
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not UnusableDataException)
        {
            throw new UnusableDataException(
                $"{name}: not a readable Parquet file. It may be cut short, damaged or encrypted.",
                error
            );
        }
    }
}
