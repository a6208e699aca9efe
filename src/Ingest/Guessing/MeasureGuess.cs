using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Tables;

namespace EpiNet.Ingest.Guessing;

/// <param name="Measure">What it counts.</param>
/// <param name="Header">Null if the feed has no column for it, or if it is not clear which.</param>
/// <param name="Kind">Null if nothing shows how it counts.</param>
internal sealed record GuessedMeasure(Measure Measure, string? Header, CountKind? Kind)
{
    /// <summary>The other columns that could be meant.</summary>
    public IReadOnlyList<string> Others { get; init; } = [];

    public bool IsRate { get; init; }

    /// <summary>Null unless it is a rate whose header names its people.</summary>
    public int? Per => IsRate && Header is not null ? CountHeader.Per(Header) : null;

    public bool OmitsZeros { get; init; }
}

/// <summary>Which of a long feed's columns of numbers are which measures.</summary>
internal static class MeasureGuess
{
    /// <param name="columns">Those that may hold counts, each with what its values show.</param>
    public static List<GuessedMeasure> Among(IReadOnlyList<(string Header, KindGuess Values)> columns)
    {
        var named = columns.ToLookup(column => ColumnNames.Counted(column.Header));
        var found = named
            .Where(group => group.Key is not null)
            .Select(group => (Measure: group.Key!.Value, Best: Best(group), All: group.ToList()))
            .ToList();
        var unnamed = named[null].ToList();
        var open = new List<GuessedMeasure>();
        if (!found.Exists(entry => entry.Measure == Measure.Confirmed) && unnamed.Count > 0)
        {
            if (Plain(unnamed, isAlone: found.Count == 0) is { } cases)
            {
                found.Add((Measure.Confirmed, cases, unnamed));
            }
            else
            {
                open.Add(
                    new GuessedMeasure(Measure.Confirmed, null, null)
                    {
                        Others = unnamed.ConvertAll(column => column.Header),
                    }
                );
            }
        }

        var usual = found
            .OrderBy(entry => entry.Measure != Measure.Confirmed)
            .Select(entry => entry.Best.Values.Kind)
            .FirstOrDefault();
        return
        [
            .. open,
            .. found
                .OrderBy(entry => entry.Measure)
                .Select(entry => new GuessedMeasure(
                    entry.Measure,
                    entry.Best.Header,
                    KindBeside(entry.Best.Values, usual)
                )
                {
                    Others =
                    [
                        .. entry.All.Select(column => column.Header).Where(header => header != entry.Best.Header),
                    ],
                    IsRate = entry.Best.Values.IsRate,
                    OmitsZeros = entry.Best.Values.OmitsZeros,
                }),
        ];
    }

    /// <summary>A column that shows too little counts like the cases, unless its values speak against that.</summary>
    private static CountKind? KindBeside(KindGuess values, CountKind? usual) =>
        values.Kind
        ?? (
            values.HardlyChanges || (!values.OftenFalls && usual is CountKind.Cumulative or CountKind.YearToDate)
                ? usual
                : null
        );

    /// <summary>
    /// Of several columns for a measure, totals are preferred, since they survive a missing day, and then the largest,
    /// since the others are its parts.
    /// </summary>
    private static (string Header, KindGuess Values) Best(IEnumerable<(string Header, KindGuess Values)> columns) =>
        columns.MaxBy(column =>
            (
                !column.Values.IsRate,
                column.Values.Kind == CountKind.Cumulative,
                column.Values.Kind is not null,
                column.Values.Sum
            )
        );

    /// <summary>The only column that can be the cases, where no header says so.</summary>
    private static (string Header, KindGuess Values)? Plain(
        List<(string Header, KindGuess Values)> columns,
        bool isAlone
    )
    {
        var counts = columns.FindAll(column => !column.Values.IsRate);
        var values = counts.FindAll(column => ColumnNames.IsValue(column.Header));
        return values is [var value] ? value
            : isAlone && counts is [var count] ? count
            : isAlone && columns is [var rate] ? rate
            : null;
    }
}
