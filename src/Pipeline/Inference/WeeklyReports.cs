using System.Numerics.Tensors;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Inference;

/// <summary>
/// Another signal as the model reads it: by the week, which needs no calendar, with the lag, noise and drift that its
/// record shows. A share or a concentration is scaled to a count so large that its noise is all log-normal.
/// </summary>
internal sealed class WeeklyReports
{
    private const int MostWeeks = 26;
    private const double LargeCount = 10_000;

    /// <summary>A delay that is not configured may be off by this many days. Each day costs this share of the misfit.</summary>
    private static readonly int[] DelayOffsets = [0, -2, 2, -4, 4, 7];
    private const double OffsetCost = 0.03;

    /// <summary>By week in order of time, then region.</summary>
    private readonly double[][] counts;
    private readonly Agreement agreement;

    private WeeklyReports(OtherSignal signal, int firstDay, double[][] counts, SignalLag lag, FitInputs inputs)
    {
        Signal = signal;
        FirstDay = firstDay;
        this.counts = counts;
        Lag = lag;
        agreement = new Agreement(
            counts,
            [.. counts.Select((_, week) => Counted(inputs, firstDay + (Week.Days * week)))]
        );
    }

    public OtherSignal Signal { get; }

    /// <summary>On which its first week ends.</summary>
    public int FirstDay { get; }

    public SignalLag Lag { get; }

    /// <summary>By region: a week's report if everyone had been newly infected. 0 for one that reports none.</summary>
    public double[] Scale => agreement.Scale;

    public RatioDrift Drift => new(RatioDrift.LoosenessOf(Signal), agreement.CommonExcess, agreement.OwnExcess);

    /// <summary>The signals that have tracked the main one. The papers' literal settings read none.</summary>
    public static List<WeeklyReports> Trusted(FitInputs inputs)
    {
        var model = inputs.Model;
        var trusted = inputs
            .Observations.Given()
            .Where(signal =>
                !model.HasLiteralStates && model.SettingsOf(signal).IsUsed && signal.Name() != model.Signal.Word()
            )
            .Select(signal => Of(signal, inputs))
            .OfType<WeeklyReports>()
            .Where(reports => reports.agreement.Tracks || !model.UsesMainSignal)
            .ToList();

        // Beds hold the patients who were admitted, so they are no second witness beside them.
        var hasAdmissions =
            model.Signal == Settings.Signal.Admissions || trusted.Exists(one => one.Signal == OtherSignal.Admissions);
        if (!model.UsesMainSignal && trusted.Count == 0)
        {
            throw new UnusableDataException(
                "model.signals.cases.use is false, but no other signal has a week of reports that can be read."
            );
        }

        return trusted.FindAll(one => !hasAdmissions || one.Signal != OtherSignal.Occupancy);
    }

    /// <summary>By region, NaN where unknown. Null unless a week ends on the day.</summary>
    public double[]? EndingOn(int day) =>
        Math.DivRem(day - FirstDay, Week.Days) is (>= 0 and var week, 0) && week < counts.Length ? counts[week] : null;

    private static WeeklyReports? Of(OtherSignal signal, FitInputs inputs)
    {
        var observations = inputs.Observations;
        var last = observations.LastKnownDay(signal);

        // A survey fixes the main signal's ratio up to its day.
        var surveyed = observations.Survey is { } survey
            ? observations.IndexOf(new ReportDay(survey.Date)) + inputs.Model.DelayDays
            : 0;
        var earliest = Math.Max(SettledDay(inputs), surveyed);
        if (last < earliest)
        {
            return null;
        }

        var weeks = 1 + ((last - earliest) / Week.Days);
        var first = last - (Week.Days * (weeks - 1));
        double[][] counts =
        [
            .. Enumerable
                .Range(0, weeks)
                .Select(week =>
                    inputs.Regions.Select(i => observations.WeekTo(signal, i, first + (Week.Days * week))).ToArray()
                ),
        ];
        if (!observations.CountsPeople(signal))
        {
            ScaleToCounts(counts);
        }

        var delay = inputs.Model.SettingsOf(signal).Delay;
        var offsets = inputs.Model.Signals.Any(one => one.Signal == signal) ? [0] : DelayOffsets;
        return offsets
            .Select(offset =>
            {
                var lag = new SignalLag(delay with { MeanDays = delay.MeanDays + offset }, inputs.Model.Delay);
                return (
                    Reports: new WeeklyReports(signal, first, counts, lag, inputs),
                    Cost: 1 + (OffsetCost * Math.Abs(offset))
                );
            })
            .MinBy(one => one.Cost * one.Reports.agreement.Misfit)
            .Reports;
    }

    /// <summary>
    /// The first day that may be read. An outbreak's first weeks show reporting start up, as a feed's do, and the ratios
    /// would keep that error for good. It begins with the first week that has a case for each region.
    /// </summary>
    private static int SettledDay(FitInputs inputs)
    {
        var first = Math.Max(0, inputs.Days - (Week.Days * MostWeeks) - FitInputs.SettlingDays);
        var onset = Enumerable.Range(first, inputs.Days - first).FirstOrDefault(HasBegun, first);
        return (inputs.Model.UsesMainSignal ? onset : first) + FitInputs.SettlingDays;

        bool HasBegun(int day) =>
            inputs.Observations.Regions.Sum(counts =>
                counts.Confirmed.Skip(day).Take(Week.Days).Where(double.IsFinite).Sum()
            ) >= inputs.RegionCount;
    }

    private static void ScaleToCounts(double[][] values)
    {
        for (var i = 0; i < values[0].Length; i++)
        {
            var mean = values.Select(week => week[i]).Where(double.IsFinite).DefaultIfEmpty().Average();
            Array.ForEach(values, week => week[i] *= LargeCount / mean);
        }
    }

    /// <summary>By region: the infections that the main signal alone gives for a week that ends on a day.</summary>
    private double[] Counted(FitInputs inputs, int day)
    {
        var states = inputs.History.Trajectory.States;
        var infections = new double[inputs.RegionCount];
        foreach (var (lag, share) in Lag.Shares.Index())
        {
            var state = states[Math.Clamp(day - 1 - lag, 0, states.Count - 1)];
            TensorPrimitives.MultiplyAdd<double>(state.NewInfections, share, infections, infections);
        }

        return infections;
    }
}
