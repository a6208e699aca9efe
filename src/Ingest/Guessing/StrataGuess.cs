using EpiNet.Ingest.Feeds;

namespace EpiNet.Ingest.Guessing;

/// <summary>A column that tells the rows of one region and date apart.</summary>
/// <param name="Header">Its header.</param>
/// <param name="Values">All that it has.</param>
/// <param name="Total">The one that stands for all the others, if any does.</param>
/// <param name="AddsUp">Whether there is no total, and its rows plainly add up to one.</param>
internal sealed record GuessedStratum(string Header, IReadOnlyList<string> Values, string? Total, bool AddsUp);

/// <summary>Finds the columns in which the rows of one region and date differ.</summary>
internal sealed class StrataGuess
{
    private const int MostValues = 200;

    /// <summary>Of the rows. The rest may be repeats.</summary>
    private const double NearlyAll = 0.98;

    private readonly List<int> columns = [];

    /// <param name="sample">The feed's rows.</param>
    /// <param name="key">The columns of the date and the region.</param>
    /// <param name="candidates">The others that hold no counts.</param>
    public StrataGuess(FeedSample sample, IReadOnlyList<int> key, IEnumerable<int> candidates)
    {
        var wanted = NearlyAll * sample.Combinations(sample.Columns);
        var told = sample.Combinations(key);
        var left =
            told >= wanted
                ? []
                : candidates
                    .Where(column => sample.Distinct(column).Take(MostValues + 1).Count() is > 1 and <= MostValues)
                    .ToList();
        HasSeveralRows = told < NearlyAll * sample.Rows.Count;
        while (left.Count > 0)
        {
            var best = left.MaxBy(column =>
                (sample.Combinations([.. key, .. columns, column]), !sample.IsNumeric(column))
            );
            var more = sample.Combinations([.. key, .. columns, best]);
            if (more == told)
            {
                break;
            }

            told = more;
            columns.Add(best);
            left.Remove(best);
        }

        TellsRowsApart = told >= wanted;
        Strata = columns.ConvertAll(column => Describe(sample, column));
    }

    public IReadOnlyList<GuessedStratum> Strata { get; }

    public IReadOnlyList<int> Columns => columns;

    /// <summary>Whether a region often has more than one row for a date.</summary>
    public bool HasSeveralRows { get; }

    public bool TellsRowsApart { get; }

    /// <summary>False for a part whose total is there.</summary>
    public bool Keeps(string[] row) =>
        columns.Zip(Strata).All(pair => (pair.Second.Total ?? row[pair.First]) == row[pair.First]);

    private static GuessedStratum Describe(FeedSample sample, int column)
    {
        var header = sample.Headers[column];
        var values = sample.Distinct(column).ToList();
        var labels = values.ConvertAll(value => new StratumLabel(value));
        var total = labels.Where(label => label.IsTotal).ToList() is [var only] ? only.Text : null;
        var isDemographic =
            ColumnNames.IsDemographic(header) || 2 * labels.Count(label => label.Ages is not null) > labels.Count;
        var overlap = labels.Exists(label => label.IsTotal || labels.Exists(label.Overlaps));
        return new GuessedStratum(header, values, total, isDemographic && !overlap);
    }
}
