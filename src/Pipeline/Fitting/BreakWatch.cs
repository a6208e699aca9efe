namespace EpiNet.Pipeline.Fitting;

/// <summary>
/// Notices a run of errors in one direction. Drift is gradual, but a new variant or a lockdown that nobody recorded is
/// not, and a filter that has learnt to be slow must not be left behind by one.
/// </summary>
internal struct BreakWatch
{
    /// <summary>The share of the run that is kept from one report to the next.</summary>
    private const double Memory = 0.7;

    /// <summary>
    /// One report counts as at most this many standard deviations, so that it cannot raise the alarm alone.
    /// </summary>
    private const double MostDeviations = 3;

    /// <summary>In standard deviations of the run.</summary>
    private const double Alarm = 2.8;

    private double run;
    private double logRatio;

    /// <summary>Returns the variance to add to the level and to log R.</summary>
    public double After(in Innovation innovation)
    {
        run = (Memory * run) + Math.Clamp(innovation.Deviations, -MostDeviations, MostDeviations);
        logRatio = (Memory * logRatio) + ((1 - Memory) * innovation.LogRatio);
        var deviations = Math.Abs(run) * Math.Sqrt(1 - (Memory * Memory));
        return deviations > Alarm ? logRatio * logRatio * (1 - (Alarm / deviations)) : 0;
    }
}
