using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Forecasting;

/// <summary>
/// How fully each recent day's cases were reported: by weekday, by how much the whole network tested, and by holiday.
/// </summary>
internal sealed class ReportingCalendar
{
    /// <summary>Cases move with this power of the tests, as they do under the default testing bias.</summary>
    private const double TestElasticity = 0.5;

    /// <summary>The future is taken to have the testing of this many last days.</summary>
    private const int UsualTestingDays = 7;

    /// <summary>One region's backlog counts as no more than this multiple of its usual day.</summary>
    private const double MostRatio = 2.5;

    private readonly double[][] weekdays;
    private readonly double[] common;
    private readonly int firstDay;

    /// <summary>Uses no day after <paramref name="lastDay"/>.</summary>
    public ReportingCalendar(Observations observations, int firstDay, int lastDay)
    {
        double[][] cases = [.. observations.Regions.Select(counts => counts.Confirmed)];
        this.firstDay = firstDay;
        weekdays = WeekdayPattern.Of(cases, lastDay);
        var testing = Testing(
            [
                .. observations
                    .Regions.Select(counts => counts.Tests)
                    .Where(tests => Series.Window(tests, firstDay, lastDay).Mean > 0),
            ],
            lastDay
        );
        common =
        [
            .. Holidays
                .Effects(cases, weekdays, firstDay, lastDay)
                .Select((effect, k) => Math.Exp((TestElasticity * testing[k]) + effect)),
        ];
    }

    /// <summary>
    /// The cases reported on a day, over those that an ordinary day would report of the same infections.
    /// </summary>
    public double Share(int region, int day) => weekdays[region][day % 7] * common[day - firstDay];

    /// <summary>
    /// By day: the logarithm of the regions' tests over their usual number. Large regions weigh more, but none decides.
    /// </summary>
    private double[] Testing(double[][] tests, int lastDay)
    {
        var pattern = WeekdayPattern.Of(tests, lastDay);
        var days = lastDay - firstDay + 1;
        var sum = new double[days];
        var weight = new double[days];
        foreach (var (i, series) in tests.Index())
        {
            var usual = Series.Window(series, lastDay - UsualTestingDays + 1, lastDay).Mean;
            for (var k = 0; k < days && usual > 0; k++)
            {
                if (
                    series[firstDay + k] / (usual * pattern[i][(firstDay + k) % 7])
                    is > 0
                        and < double.PositiveInfinity
                        and var ratio
                )
                {
                    sum[k] = sum[k] + (Math.Sqrt(usual) * Math.Min(MostRatio, ratio));
                    weight[k] = weight[k] + Math.Sqrt(usual);
                }
            }
        }

        return [.. sum.Select((total, k) => total > 0 ? Math.Clamp(Math.Log(total / weight[k]), -1, 1) : 0)];
    }
}
