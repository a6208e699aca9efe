using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Nowcasting;

/// <summary>One place's cases in one week: those reported, and those expected at some later time.</summary>
internal readonly record struct WeekCount(double Reported, double Expected)
{
    /// <summary>The part of the cases to come that is in doubt however many they are.</summary>
    private const double Relative = 0.15;

    /// <summary>
    /// Revisions both ways can cancel in the mean, so this share of the cases is always taken to move.
    /// </summary>
    private const double Churn = 0.02;

    /// <summary>The unit in which its error is measured: counting noise, and an error in the share.</summary>
    public double Unit
    {
        get
        {
            var moving = Math.Abs(Expected - Reported) + (Churn * Math.Abs(Reported));
            return Math.Sqrt(1 + moving + Math.Pow(Relative * moving, 2));
        }
    }

    public static WeekCount operator +(WeekCount a, WeekCount b) =>
        new(a.Reported + b.Reported, a.Expected + b.Expected);
}

/// <summary>
/// What an earlier week's nowcast expected by today, beside what has come. Both are by place and lag.
/// </summary>
internal sealed record PastNowcast(int WeeksBack, WeekCount[][] Expected, double[][] Seen);

/// <summary>How wrong the earlier nowcasts have turned out so far, by lag and by place.</summary>
internal sealed class NowcastErrors
{
    private const double HalfLifeWeeks = 3;

    /// <summary>
    /// The error assumed until there are any, in units, and how many errors that assumption is worth.
    /// </summary>
    private const double PriorError = 1.5;
    private const double PriorWeight = 0.5;

    /// <summary>The other places' errors are worth this many weeks of a place's own.</summary>
    private const double PooledWeight = 1;

    /// <summary>One error counts as at most this many units.</summary>
    private const double MostError = 15;

    /// <summary>
    /// An earlier nowcast has met only part of its late reports, and none of the drift still to come.
    /// </summary>
    private const double Allowance = 1.4;

    private readonly double[] byLag;
    private readonly double[] byPlace;

    /// <param name="past">Any number.</param>
    /// <param name="places">The regions, and one more for their total.</param>
    public NowcastErrors(IReadOnlyList<PastNowcast> past, int places)
    {
        var errors = (
            from nowcast in past
            let weight = Math.Pow(0.5, nowcast.WeeksBack / HalfLifeWeeks)
            from place in Enumerable.Range(0, places)
            from lag in Enumerable.Range(0, Nowcast.DaysBack + 1)
            let week = nowcast.Expected[place][lag]
            let size = Math.Abs(nowcast.Seen[place][lag] - week.Expected) / week.Unit
            where double.IsFinite(size)
            select (Place: place, Lag: lag, Weight: weight, Size: Math.Min(MostError, size))
        ).ToList();

        var ofRegions = errors.Where(error => error.Place < places - 1).ToLookup(error => error.Lag);
        byLag =
        [
            .. Enumerable
                .Range(0, Nowcast.DaysBack + 1)
                .Select(lag =>
                    (ofRegions[lag].Sum(error => error.Weight * error.Size) + (PriorWeight * PriorError))
                    / (ofRegions[lag].Sum(error => error.Weight) + PriorWeight)
                ),
        ];

        // One nowcast's weeks overlap and share their late reports, so together they count as one error.
        var pooled = PooledWeight * ofRegions.Sum(ofLag => byLag[ofLag.Key]);
        var ofPlaces = errors.ToLookup(error => error.Place);
        byPlace =
        [
            .. Enumerable
                .Range(0, places)
                .Select(place =>
                    pooled > 0
                        ? (ofPlaces[place].Sum(error => error.Weight * error.Size) + pooled)
                            / (ofPlaces[place].Sum(error => error.Weight * byLag[error.Lag]) + pooled)
                        : 1
                ),
        ];
    }

    /// <summary>The mean absolute error to expect of a week, in cases.</summary>
    public double Of(WeekCount week, int place, int lag) =>
        Allowance * byLag[Math.Min(lag, Nowcast.DaysBack)] * byPlace[place] * week.Unit;

    /// <summary>Whole cases at each of the hubs' levels, none below <paramref name="least"/>.</summary>
    public Quantiles Around(WeekCount week, int place, int lag, double least)
    {
        var error = Of(week, place, lag);
        return new Quantiles(
            Array.ConvertAll(HeavyTails.Scores, score => Math.Max(least, Math.Round(week.Expected + (score * error))))
        );
    }
}
