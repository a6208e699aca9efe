using EpiNet.Ingest.Sources;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Scoring;

namespace EpiNet.Worker.Backtesting;

/// <summary>How the forecasts that were really published have done, now that their weeks are over.</summary>
/// <param name="ByHorizon">Over all regions. A horizon with nothing to score yet is absent.</param>
/// <param name="Unreadable">Why each stored file that could not be read was left out.</param>
internal sealed record TrackRecord(IReadOnlyDictionary<int, Skill> ByHorizon, IReadOnlyList<string> Unreadable)
{
    /// <summary>Forecasts count while their week ended within this many days.</summary>
    private const int RecentDays = 28;

    /// <summary>
    /// Origins times regions. Beyond it only every few dates' files are read, since a large network's file is tens of
    /// megabytes.
    /// </summary>
    private const int MostPlaces = 20_000;

    /// <param name="truth">Today's data, from <see cref="Ingest.Intake.Published"/>.</param>
    /// <param name="regions">Today's. A region that has since been removed is left out.</param>
    /// <param name="publishedOn">
    /// The <c>forecast.csv</c> published for a date, if any. The stream is disposed of here.
    /// </param>
    /// <param name="cancellation">Takes effect between files.</param>
    public static async Task<TrackRecord> OfAsync(
        CaseTruth truth,
        IReadOnlyList<Region> regions,
        Func<DateOnly, Stream?> publishedOn,
        CancellationToken cancellation
    )
    {
        var scored = new List<ScoredForecast>();
        var unreadable = new List<string>();
        var oldestEnd = truth.LastDay.AddDays(1 - RecentDays);
        var span = RecentDays + (Week.Days * (CaseForecast.Weeks - 1));
        var stride = (int)Math.Ceiling((double)span * regions.Count / MostPlaces);
        for (var back = Week.Days; back < Week.Days + span; back++)
        {
            var origin = truth.LastDay.AddDays(-back);
            await using var stream = publishedOn(origin);
            if (stream is null)
            {
                continue;
            }

            using var file = await SourceFile.CopyAsync($"forecast.csv of {origin:O}", stream, cancellation);
            try
            {
                var forecasts = HubverseFile.Read(file, regions).Forecasts;
                scored.AddRange(
                    Scorer.Score(
                        forecasts.Where(forecast =>
                            forecast.Target.Origin == origin && forecast.Target.End >= oldestEnd
                        ),
                        truth
                    )
                );
                back += stride - 1;
            }
            catch (UnusableDataException error)
            {
                unreadable.Add(error.Message);
            }
        }

        return new TrackRecord(Skill.ByHorizon(scored), unreadable);
    }
}
