using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Filtering;

/// <summary>
/// One pass through the reports: an extended Kalman filter of the model in docs/model.md. Each day the infections are run
/// on, each signal corrects them, and the jumps are weighed.
/// </summary>
internal sealed class RenewalFilter
{
    /// <summary>The reports' likelihood is weighted with this half-life, so that the drift learnt is the recent one.</summary>
    private const double EvidenceHalfLifeDays = 42;

    /// <summary>The logarithm of transmission stays above minus this, and under twice this.</summary>
    private const double MostLogReproduction = 3;

    /// <summary>The logarithm of the main signal's ratio stays within this.</summary>
    private const double MostLogRatio = 3;

    private readonly FitInputs inputs;

    /// <summary>From this day on the counts are taken for the infections themselves.</summary>
    private readonly int firstDayOfCounts;
    private readonly TimeStep timeStep;
    private readonly MeasureTerms measures;
    private readonly Correction correction;
    private readonly MainSignal main;
    private readonly WeeklySignal[] others;

    /// <summary>Room for one figure for each region.</summary>
    private readonly double[] byRegion;

    /// <param name="inputs">The main signal's reports.</param>
    /// <param name="terms">The measures.</param>
    /// <param name="drift">How fast transmission changes.</param>
    /// <param name="otherReports">The other signals. Null is a trial, which reads none and keeps no past.</param>
    public RenewalFilter(
        FitInputs inputs,
        EffectTerms terms,
        Drift drift,
        IReadOnlyList<WeeklyReports>? otherReports = null
    )
    {
        this.inputs = inputs;
        firstDayOfCounts =
            inputs.IsSmall ? 0
            : drift.IsAllTransmission ? FitInputs.SettlingDays
            : int.MaxValue;
        var smooths = otherReports is not null;
        otherReports ??= [];
        var (common, own) = Processes.Of(inputs, drift, otherReports);
        Common = new Layer(1, common, terms.Count, smooths);
        Own = new Layer(inputs.RegionCount, own, terms.Count, smooths);
        Infections = new Infections(
            inputs,
            keepsHistory: smooths && (otherReports.Count > 0 || inputs.Observations.HasHospitals),
            followsCounts: firstDayOfCounts < int.MaxValue
        );
        Evidence = new Evidence(terms.Count);

        timeStep = new TimeStep(inputs, Infections.Regions, Common.Filter, Own.Filter)
        {
            FirstDayOfRatios = otherReports.Min(one => (int?)one.FirstDay) ?? int.MaxValue,
        };
        measures = new MeasureTerms(terms, Infections.Regions, Common, Own);
        correction = new Correction(Infections.Regions, Common, Own, measures);
        main = new MainSignal(inputs, Infections, Common.Filter, Own.Filter);
        others =
        [
            .. otherReports.Select((weeks, k) => new WeeklySignal(k + 1, weeks, Infections, Common.Filter, Own.Filter)),
        ];
        byRegion = new double[inputs.RegionCount];
    }

    public Layer Common { get; }

    public Layer Own { get; }

    public Infections Infections { get; }

    /// <summary>What the main signal's errors say.</summary>
    public Evidence Evidence { get; }

    /// <summary>What a whole trial says, with the measures held at their realised factors.</summary>
    public static Evidence Pass(FitInputs inputs, EffectTerms terms, Drift drift, MeasureEffects effects) =>
        Trial(inputs, terms, drift, effects).Evidence;

    /// <summary>The filter after that trial's last day.</summary>
    public static RenewalFilter Trial(FitInputs inputs, EffectTerms terms, Drift drift, MeasureEffects effects)
    {
        var filter = new RenewalFilter(inputs, terms, drift);
        foreach (var (day, rates) in inputs.RatesBehindReports(inputs.Applied, effects, 0, inputs.Days).Index())
        {
            filter.Predict(day, rates);
            filter.Correct(day);
        }

        return filter;
    }

    /// <summary>The region's part in what is common, from 0 to 1. They add up to 1.</summary>
    public double Weight(int region) => Infections.Regions[region].Weight;

    /// <summary>The logarithm of what the unit rates into a region are multiplied by.</summary>
    public double LogTransmission(int region) =>
        Math.Clamp(Mean(region, Part.Reproduction), -MostLogReproduction, 2 * MostLogReproduction);

    /// <summary>What the main signal's reports for each infection have been multiplied by.</summary>
    public double Ratio(int region) =>
        others.Length == 0 ? 1 : Math.Exp(Math.Clamp(Mean(region, Part.Ratio(0)), -MostLogRatio, MostLogRatio));

    /// <summary>Runs the model through a day.</summary>
    public void Predict(int day, Rates rates)
    {
        timeStep.OfMeans();
        for (var i = 0; i < byRegion.Length; i++)
        {
            byRegion[i] = Math.Exp(LogTransmission(i));
            Infections.Regions[i].Ratio = Ratio(i);
        }

        Infections.Step(day, rates, byRegion);
        timeStep.OfCovariances(day);
        measures.Predict(day);
        Common.Begin(day, hasRatios: day > timeStep.FirstDayOfRatios);
        Own.Begin(day, hasRatios: day > timeStep.FirstDayOfRatios);
    }

    /// <summary>Takes in the reports that end on a day.</summary>
    public void Correct(int day)
    {
        var weight = day < FitInputs.SettlingDays ? 0 : Math.Pow(0.5, (inputs.Days - 1 - day) / EvidenceHalfLifeDays);
        Evidence.Begin(day);
        var hasNews = correction.Read(main, 0, day, Evidence, weight);
        for (var k = 0; k < others.Length; k++)
        {
            hasNews |= correction.Read(others[k], k + 1, day, evidence: null, weight);
        }

        var isLast = day == inputs.Days - 1;
        if (hasNews || isLast)
        {
            Evidence.AddJumps(Common.Jumps.Settle(day, isLast) + Own.Jumps.Settle(day, isLast), weight);
            if (day >= firstDayOfCounts)
            {
                FollowCounts(day);
            }

            CorrectLevels();
            KeepRatiosInBounds();
        }

        Infections.Import(day);
    }

    private double Mean(int region, int part) => Common.Filter.Mean[0, part] + Own.Filter.Mean[region, part];

    /// <summary>Exact counts are the infections themselves, so they leave no error in the level.</summary>
    private void FollowCounts(int day)
    {
        var entries = inputs.Reports.On(day);
        Common.Filter.SetKnown(0, Part.Level);
        for (var i = 0; i < entries.Length; i++)
        {
            if (entries[i].Report.Days > 0)
            {
                Own.Filter.SetKnown(i, Part.Level);
                Infections.FollowReport(i, day);
            }
        }
    }

    /// <summary>Beyond its bound a ratio no longer moves the reports, whose errors would then push it on for ever.</summary>
    private void KeepRatiosInBounds()
    {
        for (var i = 0; others.Length > 0 && i < byRegion.Length; i++)
        {
            var ratio = Mean(i, Part.Ratio(0));
            if (Math.Abs(ratio) > MostLogRatio)
            {
                Own.Filter.Mean[i, Part.Ratio(0)] += (float)(Math.CopySign(MostLogRatio, ratio) - ratio);
                Own.Filter.Mean[i, Part.RatioTrend(0)] = -Common.Filter.Mean[0, Part.RatioTrend(0)];
            }
        }
    }

    private void CorrectLevels()
    {
        var common = Common.Filter.TakeLevel(0);
        for (var i = 0; i < byRegion.Length; i++)
        {
            byRegion[i] = Math.Exp(common + Own.Filter.TakeLevel(i));
        }

        Infections.Rescale(byRegion);
        main.Rescale(byRegion);
    }
}
