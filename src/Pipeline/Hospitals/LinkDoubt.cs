using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Hospitals;

/// <summary>How far the link has been off beyond counting noise, by how far ahead it looked.</summary>
internal static class LinkDoubt
{
    /// <summary>
    /// The relative error a week ahead that is assumed without any past one, and how many errors that is worth.
    /// </summary>
    private const double PriorError = 0.1;
    private const double PriorWeight = 3;

    /// <summary>The mean absolute value of a standard normal variable.</summary>
    private static readonly double MeanAbsolute = Math.Sqrt(2 / Math.PI);

    /// <summary>By day from tomorrow: the standard deviation of the logarithm.</summary>
    public static double[] ByDay(Response response, Func<int, IEnumerable<LinkError>> errors, int days)
    {
        var byWeek = new List<double> { 0 };
        foreach (var week in CaseForecast.Horizons)
        {
            var prior = week == 1 ? PriorError : byWeek[^1] * Math.Sqrt(week / (week - 1.0));
            var noise = 1 - Math.Pow(response.Carried(Week.Days * week), 2);
            byWeek.Add(Math.Max(byWeek[^1], Relative([.. errors(week)], noise, prior)));
        }

        return
        [
            .. Enumerable
                .Range(1, days)
                .Select(ahead =>
                {
                    var week = Math.Min(ahead / Week.Days, CaseForecast.Weeks - 1);
                    var variance = double.Lerp(
                        Math.Pow(byWeek[week], 2),
                        Math.Pow(byWeek[week + 1], 2),
                        ((double)ahead / Week.Days) - week
                    );
                    return Math.Sqrt(variance);
                }),
        ];
    }

    /// <summary>The relative error at which the errors have the mean size of standard normal ones.</summary>
    private static double Relative(List<LinkError> errors, double noise, double prior)
    {
        errors.RemoveAll(error => error.Expected + error.Seen < 1);
        var weight = errors.Sum(error => error.Weight) + PriorWeight;
        var low = 0.0;
        var high = 2.0;
        for (var round = 0; round < 14; round++)
        {
            var relative = (low + high) / 2;
            var size =
                errors.Sum(error => error.Weight * Standardised(error, relative, noise))
                + (PriorWeight * MeanAbsolute * prior / relative);
            (low, high) = size > MeanAbsolute * weight ? (relative, high) : (low, relative);
        }

        return high;
    }

    private static double Standardised(LinkError error, double relative, double noise)
    {
        var middle = (error.Expected + error.Seen) / 2;
        return Math.Abs(error.Seen - error.Expected) / Math.Sqrt((noise * middle) + Math.Pow(relative * middle, 2));
    }
}
