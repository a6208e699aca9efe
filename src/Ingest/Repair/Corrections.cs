using EpiNet.Ingest.Findings;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Repair;

/// <summary>Days with a negative count, on which a publisher took back earlier reports.</summary>
internal static class Corrections
{
    public static void Absorb(CountSeries series)
    {
        var values = series.Values;
        for (var day = 0; day < values.Length; day++)
        {
            if (!(values[day] < 0))
            {
                continue;
            }

            var fall = -values[day];
            var usual = series.Over(day - Week.Days, day).Usual;
            if (series.Measure is Measure.Tests or Measure.HighRiskTests)
            {
                series.Note(day, $"the total fell by {fall:0.##}", "that day's tests treated as unknown");
                series.PutAside(day, day + 1);
            }
            else if (
                day > 0
                && values[day - 1] >= fall
                && values[day - 1] > 10 + (4 * series.Over(day - 8, day - 1).Largest)
                && day > 3
            )
            {
                values[day - 1] = values[day] = (values[day - 1] - fall) / 2;
                series.Note(
                    day,
                    $"the total fell by {fall:0.##}, after a leap the day before",
                    "the two days share their sum"
                );
            }
            else if (day + 1 < values.Length && values[day + 1] >= fall && fall > 10 + (4 * usual))
            {
                values[day + 1] = values[day] = (values[day + 1] - fall) / 2;
                series.Note(
                    day,
                    $"the total fell by {fall:0.##}, and leapt back the day after",
                    "the two days share their sum"
                );
            }
            else
            {
                // A large fall hides that day's own cases, and a zero in their place would read as a drop in
                // transmission.
                var hidden =
                    fall > usual / 4 && usual >= 1 && series.Over(0, day).Sum >= 5 * (fall + usual) ? usual : 0;
                values[day] = hidden;
                series.Note(
                    day,
                    $"the total fell by {fall:0.##}",
                    $"set to {hidden:0.##}, and {Backfill.Move(series, day, -fall - hidden)}"
                );
                series.LastUpset = fall > 20 + (3 * usual) ? day : series.LastUpset;
            }
        }
    }
}
