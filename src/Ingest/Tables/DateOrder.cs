namespace EpiNet.Ingest.Tables;

/// <summary>
/// Gathers what dates show of the order of their parts, so that 01/02 is never January in one row and February in the
/// next.
/// </summary>
internal sealed class DateOrder
{
    private const int DayFirst = 0;
    private const int MonthFirst = 1;
    private const int YearFirst = 2;

    private readonly bool[] ruledOut = new bool[3];
    private readonly (int First, int Last)[] spans = [(int.MaxValue, 0), (int.MaxValue, 0), (int.MaxValue, 0)];
    private bool allDotted = true;
    private bool dayAndMonthDiffer;
    private bool anyFitsBoth;
    private int fixedCount;
    private bool anyFixedAfterTwelfth;

    /// <summary>
    /// A spreadsheet in the wrong locale turns the days up to the 12th into dates, with day and month swapped, and
    /// leaves the others as text.
    /// </summary>
    public bool IsHalfConverted =>
        fixedCount > 1 && !anyFixedAfterTwelfth && !anyFitsBoth && spans.Any(span => span.Last > 0);

    /// <summary>Whether more than one order is still possible.</summary>
    public bool IsGuess => ruledOut.Count(ruled => !ruled) > 1;

    /// <summary>False if the date contradicts those before it.</summary>
    public bool Add(string text, DateText date)
    {
        if (date.IsFixed || !date.IsDate)
        {
            fixedCount += date.IsDate ? 1 : 0;
            anyFixedAfterTwelfth |= date.DayFirst?.Day > 12;
            return true;
        }

        for (var order = DayFirst; order <= YearFirst; order++)
        {
            ruledOut[order] |= In(date, order) is null;
            spans[order] = In(date, order) is { DayNumber: var day }
                ? (Math.Min(spans[order].First, day), Math.Max(spans[order].Last, day))
                : spans[order];
        }

        allDotted &= text.Count('.') >= 2 && text[0] != 'X';
        dayAndMonthDiffer |= date.DayFirst != date.MonthFirst;
        anyFitsBoth |= date is { DayFirst: not null, MonthFirst: not null };
        return ruledOut.Contains(false);
    }

    /// <summary>Null while the order is open.</summary>
    public DateOnly? Read(DateText date)
    {
        // 21/03/15 is year first only if that draws the dates closer together; read the other way, each day would be a
        // year.
        var yearLast = Math.Min(Span(DayFirst), Span(MonthFirst));
        return Span(YearFirst) < yearLast ? date.YearFirst
            : yearLast == int.MaxValue ? null
            : ruledOut[DayFirst] ? date.MonthFirst
            : ruledOut[MonthFirst] || allDotted || !dayAndMonthDiffer ? date.DayFirst
            : null;
    }

    private static DateOnly? In(DateText date, int order) =>
        order switch
        {
            DayFirst => date.DayFirst,
            MonthFirst => date.MonthFirst,
            _ => date.YearFirst,
        };

    private int Span(int order) => ruledOut[order] ? int.MaxValue : spans[order].Last - spans[order].First;
}
