namespace EpiNet.Pipeline.Model;

/// <summary>
/// How one region's beds, admissions or cases follow from the infections still to come. Days count from tomorrow, which
/// is 0.
/// </summary>
/// <param name="Response">To one infection that is counted.</param>
/// <param name="Scale">The infections that would be counted if everyone were infected.</param>
/// <param name="Committed">By day: the part that comes from infections up to today.</param>
/// <param name="Today">As reported, or carried on from the last report.</param>
internal sealed record Load(Response Response, double Scale, double[] Committed, double Today)
{
    /// <summary>The variance of a count over its mean.</summary>
    public double Dispersion { get; init; } = 1;

    /// <summary>
    /// By day: the standard deviation of the logarithm that is left if the infections are known. Null is none.
    /// </summary>
    public double[]? LinkDeviation { get; init; }

    /// <summary>
    /// From the shares newly infected up to today. Today's difference between them and the reports fades as the
    /// patients leave.
    /// </summary>
    public static Load After(double[] infections, Response response, double scale, double today, int days)
    {
        double[] ending = [.. infections, .. new double[days]];
        var difference = today - (scale * response.ToSteady(infections));
        var committed = new double[days];
        for (var ahead = 1; ahead <= days; ahead++)
        {
            var expected = scale * response.ToSteady(ending.AsSpan(0, infections.Length + ahead));
            committed[ahead - 1] = Math.Max(0, expected + (response.Carried(ahead) * difference));
        }

        return new Load(response, scale, committed, today);
    }

    /// <param name="day">From tomorrow.</param>
    /// <param name="infections">By day from tomorrow: the share of people newly infected.</param>
    public double At(int day, ReadOnlySpan<double> infections) =>
        Committed[day] + (Scale * Response.To(infections[..(day + 1)]));

    /// <summary>On each of these days.</summary>
    public double[] Path(double[] infections) => [.. infections.Select((_, day) => At(day, infections))];

    /// <summary>
    /// The variance that chance alone gives a count of this size. Patients who are there today add none.
    /// </summary>
    public double CountingVariance(int day, double count) =>
        Dispersion * count * (1 - Math.Pow(Response.Carried(day + 1), 2));
}
