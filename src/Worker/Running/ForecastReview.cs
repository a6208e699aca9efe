using EpiNet.Ingest;
using EpiNet.Ingest.Sources;
using EpiNet.Pipeline.Model;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Backtesting;
using EpiNet.Worker.Logging;
using EpiNet.Worker.Publishing;
using EpiNet.Worker.Storage;

namespace EpiNet.Worker.Running;

/// <summary>Scores the forecasts that were published against the data that have come since.</summary>
internal static class ForecastReview
{
    /// <summary>The advice is out by now, so no fault here may fail its cycle.</summary>
    public static async Task<List<ForecastRecord>> OfAsync(
        Advice advice,
        SourceSet files,
        Publication earlier,
        ILogger log,
        CancellationToken cancellation
    )
    {
        if (!earlier.HasAdviceBy(advice.Result.AsOf.AddDays(-Week.Days)))
        {
            return [];
        }

        try
        {
            var truth = new Intake(advice.Jurisdiction.Ingest, files, advice.Result.AsOf).Published();
            var record = await TrackRecord.OfAsync(
                truth,
                advice.Result.Regions,
                date => earlier.Open(date, ForecastTable.FileName),
                cancellation
            );
            foreach (var reason in record.Unreadable)
            {
                log.UpkeepFailed(advice.Jurisdiction.Name, reason);
            }

            return
            [
                .. record.ByHorizon.Select(week => new ForecastRecord(
                    week.Key,
                    week.Value.Forecasts,
                    week.Value.Relative,
                    week.Value.Coverage50,
                    week.Value.Coverage90
                )),
            ];
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            log.UpkeepFailed(advice.Jurisdiction.Name, error.Message);
            return [];
        }
    }
}
