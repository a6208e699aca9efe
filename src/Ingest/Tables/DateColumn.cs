using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Tables;

/// <summary>
/// Reads a table's dates in one order. The first date that does not state its own has the whole file searched for it.
/// </summary>
/// <param name="table">Whose current row is read.</param>
/// <param name="columns">All that hold dates.</param>
/// <param name="siblings">The order that the source's other files show, for a file that leaves it open.</param>
internal sealed class DateColumn(Table table, int[] columns, Func<DateOrder>? siblings = null)
{
    public const string Open =
        "could be day first or month first. Set date_format to say which, such as dd/MM/yyyy or MM/dd/yyyy";

    private readonly CellCache<DateOnly?> cache = new();
    private DateOrder? order;

    /// <summary>Adds the dates in the rest of a table to what is known of their order.</summary>
    /// <param name="pass">Is read to its end.</param>
    /// <param name="columns">Those that hold dates.</param>
    /// <param name="order">What is known so far.</param>
    /// <param name="mustAgree">Whether a contradiction is a fault of this table.</param>
    public static DateOrder Gather(Table pass, int[] columns, DateOrder order, bool mustAgree)
    {
        var seen = new CellCache<bool>();
        while (pass.Next())
        {
            foreach (var column in columns)
            {
                if (
                    !seen.TryGet(pass.Bytes(column), out _)
                    && !seen.Add(pass.Bytes(column), order.Add(pass.Text(column), DateText.Of(pass.Text(column), null)))
                    && mustAgree
                )
                {
                    throw pass.Fault(column, "has its day and month in another order than the dates before it");
                }
            }
        }

        return order;
    }

    public DateOnly Read(int column) => Find(column) ?? throw Fault(column);

    /// <summary>For a cell that holds no date.</summary>
    public UnusableDataException Fault(int column) =>
        table.Fault(
            column,
            table.Format.DateFormat is { } format
                ? $"is not a date in the format {format}"
                : "is not a date. If it is one, set date_format"
        );

    /// <summary>Null if the cell holds no date.</summary>
    public DateOnly? Find(int column)
    {
        if (cache.TryGet(table.Bytes(column), out var known))
        {
            return known;
        }

        if (table.Format.TimeZone is { } zone && TimeStamp.Of(table.Text(column)) is { } moment)
        {
            return cache.Add(
                table.Bytes(column),
                DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(moment, zone).DateTime)
            );
        }

        var date = DateText.Of(table.Text(column), table.Format.DateFormat);
        var day = date.IsFixed || !date.IsDate ? date.DayFirst : Settle(column, date);
        return cache.Add(table.Bytes(column), day);
    }

    private DateOnly Settle(int column, DateText date)
    {
        if (order is null)
        {
            using var pass = table.Again();
            order = Gather(pass, columns, new DateOrder(), mustAgree: true);
        }

        return order.IsHalfConverted
            ? throw table.Fault(
                column,
                "is text, while the days up to the 12th are dates: "
                    + "a spreadsheet may have swapped their day and month. Write all dates one way"
            )
            : (order.IsGuess ? siblings?.Invoke().Read(date) : null)
                ?? order.Read(date)
                ?? throw table.Fault(column, Open);
    }
}
