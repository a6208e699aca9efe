using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Scoring;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Backtesting;

/// <summary>A nowcast beside the week's final count. Its baseline is the count as it had been reported.</summary>
/// <param name="DaysBack">From the end of the week to the origin.</param>
/// <param name="Scored">Its target ends where the week does.</param>
internal sealed record ScoredNowcast(int DaysBack, ScoredForecast Scored);

/// <summary>Scores nowcasts against the feed's newest version, and writes <c>nowcast_scores.csv</c>.</summary>
internal static class NowcastScores
{
    private static readonly (int First, int Last)[] Ranges = [(0, 0), (1, 7), (8, 14), (15, 28), (0, 28)];

    /// <summary>An origin in the data's last four weeks is left out: its weeks have hardly moved since.</summary>
    public static IEnumerable<ScoredNowcast> Of(IEnumerable<Nowcast> nowcasts, CaseTruth truth) =>
        from nowcast in nowcasts
        where nowcast.Origin <= truth.LastDay.AddDays(-Nowcast.DaysBack)
        from place in nowcast.Places
        from week in nowcast.For(place)
        let final = truth.WeekTo(place, week.End)
        where double.IsFinite(final)
        let target = new Target(week.End, Horizon: 0, place)
        select new ScoredNowcast(
            nowcast.Origin.DayNumber - week.End.DayNumber,
            new ScoredForecast(
                new QuantileForecast(target, week.Final),
                new QuantileForecast(target, Quantiles.Of(_ => week.Reported)),
                final
            )
        );

    /// <summary>Of all regions' nowcasts together. Null if there are none.</summary>
    public static Skill? Pooled(IEnumerable<ScoredNowcast> scored) =>
        Skill.Of(scored.Select(one => one.Scored).Where(one => one.Target.Region is not null));

    public static void Write(Backtest backtest, string folder)
    {
        using var csv = new CsvFile(
            Path.Combine(folder, "nowcast_scores.csv"),
            "location,days_back,nowcasts,wis,reported_wis,relative_wis,coverage_50,coverage_90,bias"
        );
        var byPlace = backtest.ScoredNowcasts.ToLookup(one => one.Scored.Target.Region);
        Add(null, [.. backtest.ScoredNowcasts.Where(one => one.Scored.Target.Region is not null)]);
        foreach (var (i, region) in backtest.Regions.Index())
        {
            Add(region.Id, [.. byPlace[i]]);
        }

        Add("all", [.. byPlace[null]]);

        void Add(string? location, ScoredNowcast[] scored)
        {
            foreach (var (first, last) in Ranges)
            {
                var within = scored.Where(one => one.DaysBack >= first && one.DaysBack <= last);
                if (Skill.Of(within.Select(one => one.Scored)) is { } skill)
                {
                    ScoresTable.End(csv.Add(location).Add(first == last ? $"{first}" : $"{first}-{last}"), skill);
                }
            }
        }
    }
}
