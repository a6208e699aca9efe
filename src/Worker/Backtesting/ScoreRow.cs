using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Scoring;

namespace EpiNet.Worker.Backtesting;

/// <summary>One model's skill on one set of targets.</summary>
/// <param name="Model">
/// <c>epinet</c>, <c>baseline</c>, <c>against</c> for the other model, or <c>epinet-shared</c> for EpiNet on its
/// targets.
/// </param>
/// <param name="Location">
/// A region's id, <c>all</c> for the forecast of the total, or null for every region's forecasts together.
/// </param>
/// <param name="Horizon">A week, or a range such as <c>1-2</c>.</param>
/// <param name="Skill">On those targets.</param>
internal sealed record ScoreRow(string Model, string? Location, string Horizon, Skill Skill)
{
    private static readonly (int First, int Last)[] Ranges =
    [
        .. Enumerable.Range(1, CaseForecast.Weeks).Select(week => (week, week)),
        (1, 2),
        (1, CaseForecast.Weeks),
    ];

    /// <summary>The pooled rows of every model come first.</summary>
    public static IReadOnlyList<ScoreRow> Of(Backtest backtest)
    {
        List<(string Name, IReadOnlyList<ScoredForecast> Scored)> models =
        [
            ("epinet", backtest.Scored),
            ("baseline", [.. backtest.Scored.Select(one => one.OfBaseline)]),
        ];
        if (backtest.Against is { } against)
        {
            models.AddRange([("against", against.Theirs), ("epinet-shared", against.Ours)]);
        }

        return
        [
            .. models.SelectMany(model =>
                ByHorizon(model.Name, null, [.. model.Scored.Where(one => one.Target.Region is not null)])
            ),
            .. models.SelectMany(model => ByPlace(model.Name, model.Scored, backtest.Regions)),
        ];
    }

    private static IEnumerable<ScoreRow> ByPlace(
        string model,
        IReadOnlyList<ScoredForecast> scored,
        IReadOnlyList<Region> regions
    ) =>
        scored
            .GroupBy(one => one.Target.Region)
            .OrderBy(place => place.Key ?? regions.Count)
            .SelectMany(place => ByHorizon(model, place.Key is { } i ? regions[i].Id : "all", [.. place]));

    /// <summary>A range is given only if both its ends were scored, so that its name is true.</summary>
    private static IEnumerable<ScoreRow> ByHorizon(string model, string? location, ScoredForecast[] scored) =>
        from range in Ranges
        where
            scored.Any(one => one.Target.Horizon == range.First) && scored.Any(one => one.Target.Horizon == range.Last)
        let skill = Skill.Of(
            scored.Where(one => one.Target.Horizon >= range.First && one.Target.Horizon <= range.Last)
        )!
        select new ScoreRow(
            model,
            location,
            range.First == range.Last ? $"{range.First}" : $"{range.First}-{range.Last}",
            skill
        );
}
