using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Guessing;

/// <summary>
/// How a column seems to count. Values that only rise need not be totals: so do the new counts and the rolling sums of
/// a growing outbreak.
/// </summary>
internal sealed class KindGuess
{
    /// <summary>No outbreak grows for so many days without a fall in its new counts.</summary>
    private const int LongRise = 150;

    private readonly string header;
    private readonly Period period;
    private readonly List<double[]> series;
    private readonly List<double[]> known;
    private readonly List<(double Before, double After)> changes;

    /// <param name="header">Empty in a wide feed.</param>
    /// <param name="period">The feed's.</param>
    /// <param name="series">Each region's values for consecutive periods, NaN where there is none.</param>
    public KindGuess(string header, Period period, IEnumerable<double[]> series)
    {
        this.header = header;
        this.period = period;
        this.series = [.. series];
        known = this.series.ConvertAll(values => Array.FindAll(values, double.IsFinite));
        changes = [.. known.SelectMany(values => values.Zip(values.Skip(1))).Where(pair => pair.First != pair.Second)];
        var values = known.SelectMany(each => each).Where(value => value != 0).ToList();
        IsRate =
            CountHeader.Per(header) is not null
            || (
                2 * values.Count(value => !double.IsInteger(value)) > values.Count
                && (CountHeader.MayBeRate(header) || !CountHeader.IsMean(header))
            );
        Sum = values.Sum();
        Kind = ColumnNames.Kind(header)
            ?? (
                changes.Count < 3 ? null
                : OftenFalls ? Falling()
                : Rising()
            );
    }

    /// <summary>Null if the file does not show it.</summary>
    public CountKind? Kind { get; }

    public bool IsRate { get; }

    public double Sum { get; }

    public bool HardlyChanges => changes.Count < 3;

    public bool OftenFalls =>
        changes.Count(change => change.After < change.Before) >= Math.Max(1, 0.15 * changes.Count);

    /// <summary>Whether it is never zero, and has gaps where it is small.</summary>
    public bool OmitsZeros =>
        Kind == CountKind.Daily
        && !known.Exists(values => values.Contains(0))
        && series.Sum(values => values.Zip(values.Skip(1)).Count(pair => pair.First <= 3 && double.IsNaN(pair.Second)))
            >= 5;

    private CountKind? Falling()
    {
        var sums = new RollingSums(period == Period.Day && !CountHeader.IsMean(header) ? series : []);
        return sums.AreLikely && sums.AreTooRoughForMeans && !IsRate ? CountKind.Rolling7
            : period == Period.Day && !CountHeader.IsMean(header) && (IsRate || (sums.ArePossible && IsSmooth())) ? null
            : CountKind.Daily;
    }

    private CountKind? Rising()
    {
        var noise = new CountNoise();
        known.ForEach(values => noise.Add(values));
        var sums = new RollingSums(period == Period.Day ? series : []);
        var moving = known.FindAll(values => values.Length >= 4 && values.Max() >= 20);
        var restarting = moving.Count(values =>
            values.Zip(values.Skip(1)).Any(pair => pair.First >= 20 && pair.Second <= pair.First / 3)
        );
        var isLong = series.Max(values => values.Length) * (int)period >= LongRise && changes.Count >= 20;
        var slightRises = changes.Count(change => change.After > change.Before && change.After < 1.02 * change.Before);
        var falls = changes.Count(change => change.After < change.Before);

        // Counts that rose so slightly and so unevenly would often fall.
        var creeps =
            slightRises >= 20 + (10 * falls)
            && !sums.AreLikely
            && (slightRises >= 200 || (noise.FitsRises && !sums.ArePossible));
        var startsFromNothing =
            2 * moving.Count(values => values[0] <= 1.5 * (values[3] - values[0]) / 3) > moving.Count;
        var growsLikeTotals =
            startsFromNothing && !sums.ArePossible && !noise.FitsValues && (noise.FitsRises || period == Period.Day);
        var isNamed = ColumnNames.SaysTotal(header) && period == Period.Day && !sums.AreLikely && !noise.FitsValues;
        var areTotals = isNamed || (isLong && !sums.AreLikely) || (!IsRate && (creeps || growsLikeTotals));
        return !areTotals ? null
            : 2 * restarting > moving.Count ? CountKind.YearToDate
            : CountKind.Cumulative;
    }

    /// <summary>Whether it changes less from one day to the next than counts do by chance.</summary>
    private bool IsSmooth() =>
        changes.Average(change => Math.Pow(change.After - change.Before, 2) / Math.Max(1, change.After + change.Before))
        < 0.5;
}
