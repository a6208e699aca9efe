using System.Numerics;
using System.Numerics.Tensors;
using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Fitting;

/// <summary>
/// One pass through the reports. Each day the network model runs on under the transmission believed so far. The day's
/// reports then correct first what the regions have in common, and then each region's difference from that, so the cost
/// is linear in regions.
/// </summary>
internal sealed class RenewalFilter
{
    /// <summary>Before any report: the standard deviation of a region's log R around the common one.</summary>
    public const double OwnDeviation = 0.15;

    /// <summary>The same for the common log R around 0.</summary>
    private const float CommonDeviation = 0.4f;

    /// <summary>
    /// The share of the day-to-day scatter of all regions together that is a shock to their reporting.
    /// </summary>
    private const double SharedNoise = 0.6;

    /// <summary>However many cases a day has, its logarithm has at least this standard deviation.</summary>
    private const double LeastNoise = 0.01;

    /// <summary>
    /// Chance in who infects whom moves the level. This is its variance, as a share of that of counting the cases.
    /// </summary>
    private const double Branching = 0.35;

    /// <summary>The variance of a day's hint that log R is 0. It tells only when the reports do not.</summary>
    private const double NeutralVariance = 5;

    /// <summary>
    /// The likelihood of the reports is weighted with this half-life, so that the drift learnt is the recent one.
    /// </summary>
    private const double EvidenceHalfLifeDays = 42;

    /// <summary>A region's part in what is common stops growing at about one over this many cases a day.</summary>
    private const double RegionalVariance = 0.002;

    /// <summary>
    /// A feed's first days show reporting start up as much as the epidemic, so levels and the common R move freely in
    /// them.
    /// </summary>
    private const double SettlingDays = 14;
    private const double SettlingDeviation = 0.15;

    /// <summary>
    /// No region is ever expected to have fewer cases a day, so that a new outbreak can be followed from its first
    /// case.
    /// </summary>
    private const double LeastCases = 0.005;

    /// <summary>The logarithm of transmission stays above minus this, and under twice this.</summary>
    private const double MostLogReproduction = 3;

    private const double LeastSusceptible = 1e-3;
    private const double LeastWeight = 1e-12;

    private readonly FitInputs inputs;
    private readonly EffectTerms terms;

    private readonly RegionTrack[] tracks;
    private readonly float[] commonMeasures;
    private readonly double[] firstInfected;
    private float commonTurnover;

    /// <param name="inputs">The reports.</param>
    /// <param name="terms">The measures.</param>
    /// <param name="drift">How fast transmission changes.</param>
    /// <param name="keepsDays">Whether the pass will be smoothed.</param>
    public RenewalFilter(FitInputs inputs, EffectTerms terms, Drift drift, bool keepsDays)
    {
        this.inputs = inputs;
        this.terms = terms;
        var generationDays = inputs.Regions.Select((_, i) => inputs.GenerationDays(i)).Average();
        CommonMotion = drift.Common;
        OwnMotion = drift.Own;

        // The renewal theorem gives the response from the generation time's mean and spread.
        var spread = inputs.Unit.Generation is { } time
            ? Math.Pow(time.DeviationDays / time.MeanDays, 2)
            : 1 - (1 / generationDays);
        SameDayResponse = (1 + spread - (1 / generationDays)) / 2;

        var days = keepsDays ? inputs.Days : 0;
        var ownVariance = (float)(OwnDeviation * OwnDeviation);
        var commonPrior = CommonMotion.Noise with
        {
            X = 1,
            Y = CommonDeviation * CommonDeviation,
            Z = Week.Days * CommonMotion.Noise.Z,
        };

        // A region starts near its own level, as far off as it wanders.
        var wander = OwnMotion.Noise.Y / (1 - (OwnMotion.Kept * OwnMotion.Kept));
        var ownPrior = Belief.Diagonal(OwnMotion.Noise with { X = 1, Y = ownVariance + wander, Z = ownVariance }) with
        {
            M23 = ownVariance,
            M32 = ownVariance,
        };
        Common = new Belief(Belief.Diagonal(commonPrior), terms.Count, days) { MayBreak = drift.Speed > 0 };
        tracks =
        [
            .. inputs.Regions.Select(_ => new RegionTrack(
                new Belief(ownPrior, terms.Count, days) { MayBreak = drift.Speed > 0 && drift.RegionsBreak }
            )),
        ];
        commonMeasures = new float[terms.Count];
        Evidence = new Evidence(terms.Count);
        firstInfected = FirstInfected();
        State = EpidemicState.Seeded([.. firstInfected]);
    }

    public Belief Common { get; }

    public Evidence Evidence { get; }

    /// <summary>After the reports of the last day that was taken in.</summary>
    public EpidemicState State { get; private set; }

    public Motion CommonMotion { get; }

    public Motion OwnMotion { get; }

    /// <summary>How far a day's infections are ahead of the level after a unit step in log R.</summary>
    public double SameDayResponse { get; }

    /// <summary>What a whole pass says, with the measures held at their realised factors.</summary>
    public static Evidence Pass(FitInputs inputs, EffectTerms terms, Drift drift, MeasureEffects effects)
    {
        var filter = new RenewalFilter(inputs, terms, drift, keepsDays: false);
        foreach (var (day, rates) in inputs.RatesBehindReports(inputs.Applied, effects, 0, inputs.Days).Index())
        {
            filter.Predict(day, rates);
            filter.Correct(day);
        }

        return filter.Evidence;
    }

    public Belief Own(int region) => tracks[region].Belief;

    /// <summary>The region's part in what is common, from 0 to 1. They add up to 1.</summary>
    public double Weight(int region) => tracks[region].Weight;

    /// <summary>The logarithm of what the unit rates into a region are multiplied by.</summary>
    public double LogTransmission(int region) =>
        Math.Clamp(
            Common.LogReproduction + tracks[region].Belief.LogReproduction,
            -MostLogReproduction,
            2 * MostLogReproduction
        );

    /// <summary>Runs the model through a day.</summary>
    public void Predict(int day, Rates rates)
    {
        Recentre();
        Common.AdvanceMean(CommonMotion);
        var scale = new double[tracks.Length];
        for (var i = 0; i < tracks.Length; i++)
        {
            tracks[i].Belief.AdvanceMean(OwnMotion);
            scale[i] = Math.Exp(LogTransmission(i));
        }

        var before = State;
        var infectious = Dynamics.Infectious(before, rates);
        State = Dynamics.Step(before, rates, inputs.Model.WaningRate, scale);
        var total = 0.0;
        for (var i = 0; i < tracks.Length; i++)
        {
            var localRate = before.Susceptible[i] * scale[i] * rates.Contact[rates.Links.Self(i)];
            var track = tracks[i];
            track.LocalShare =
                State.NewInfections[i] > 0 ? (float)Math.Min(1, localRate * infectious[i] / State.NewInfections[i]) : 1;
            track.Reproduction =
                localRate / inputs.Unit.Contact[rates.Links.Self(i)] * inputs.Unit.Recovery[i] / rates.Recovery[i];
            KeepInBounds(i, day);
            track.Cases = State.NewInfections[i] * inputs.Regions[i].UsualExposure[day];
            track.Weight = Math.Max(LeastWeight, track.Cases / (track.Dispersion + (RegionalVariance * track.Cases)));
            total += track.Weight;
        }

        Array.ForEach(tracks, track => track.Weight /= total);
        AdvanceDoubt(day);
    }

    /// <summary>Takes in the reports that end on a day.</summary>
    public void Correct(int day)
    {
        var weight = day < SettlingDays ? 0 : Math.Pow(0.5, (inputs.Days - 1 - day) / EvidenceHalfLifeDays);
        var pool = new PooledReports();
        for (var i = 0; i < tracks.Length; i++)
        {
            var track = tracks[i];
            var found = inputs.Regions[i].Found(State.NewInfections[i], day);
            track.Expected += found * State.NewInfections[i] * inputs.Regions[i].Exposure[day];
            var report = inputs.Regions[i].Reports[day];
            if (report.Days > 0 && track.Expected > 0)
            {
                Prepare(track, report, (float)found);
                if (track.HasReported)
                {
                    pool.Add(track, report);
                }
            }
        }

        var (levelShift, reportShift) = pool.Expected > 0 ? CorrectCommon(pool, day, weight) : (0, 1);
        var commonMultiplier = Math.Exp(levelShift);
        for (var i = 0; i < tracks.Length; i++)
        {
            var track = tracks[i];
            var report = inputs.Regions[i].Reports[day];
            var multiplier = commonMultiplier;
            if (report.Days > 0 && track.Expected > 0)
            {
                multiplier *= Math.Exp(CorrectOwn(i, day, reportShift, track.HasReported ? weight : 0));
                track.HasReported = true;
            }

            track.Expected = report.Days > 0 ? 0 : track.Expected * commonMultiplier;
            State.Rescale(i, Math.Min(multiplier, (1 - LeastSusceptible) / Math.Max(State.Infected[i], 1e-300)));
        }
    }

    /// <summary>Until it reports, each region stays at the level of its first week of reports.</summary>
    private double[] FirstInfected()
    {
        var infected = new double[tracks.Length];
        foreach (var (i, region) in inputs.Regions.Index())
        {
            var first = Math.Max(0, Array.FindIndex(region.Exposure, exposure => exposure > 0));
            var cases = Series.Window(inputs.Observations.Regions[i].Confirmed, first, first + Week.Days - 1).Mean;
            var daily =
                Math.Max(LeastCases, double.IsNaN(cases) ? 0 : cases - region.FalsePositives[first])
                / region.UsualExposure[first];
            infected[i] = Math.Min(0.5, daily / inputs.Unit.Recovery[i]);
        }

        return infected;
    }

    private void KeepInBounds(int region, int day)
    {
        // Counting the reports tells the susceptible better than adding up the filter's guesses would.
        var counted = inputs.History.Trajectory;
        var susceptible = day < counted.Days ? counted.States[day].Susceptible[region] : State.Susceptible[region];
        State.Susceptible[region] = Math.Max(LeastSusceptible, susceptible);

        if (!tracks[region].HasReported && State.Infected[region] > 0)
        {
            State.Rescale(region, firstInfected[region] / State.Infected[region]);
        }

        var cases = State.Infected[region] * inputs.Unit.Recovery[region] * inputs.Regions[region].UsualExposure[day];
        if (cases is > 0 and < LeastCases)
        {
            State.Rescale(region, LeastCases / cases);
        }
    }

    private void AdvanceDoubt(int day)
    {
        Array.Clear(commonMeasures);
        var logReproduction = 0.0;
        var noise = CommonMotion.Noise;

        var unsettled = Math.Max(0, 1 - Math.Pow(day / SettlingDays, 2));
        var settling = (float)Math.Pow(SettlingDeviation * unsettled, 2);
        noise += settling * Belief.LevelAndReproduction;
        commonTurnover = 0;
        for (var i = 0; i < tracks.Length; i++)
        {
            var track = tracks[i];
            var reproduction = Math.Clamp(track.Reproduction, 0.2, 5);
            track.Turnover = (float)(reproduction / (inputs.GenerationDays(i) + reproduction - 1));
            commonTurnover += (float)track.Weight * track.Turnover;
            logReproduction += track.Weight * Math.Log(reproduction);
            TensorPrimitives.MultiplyAdd(terms.For(i, day), (float)track.Weight, commonMeasures, commonMeasures);
        }

        float? spread = null;
        Span<float> measures = stackalloc float[terms.Count];
        for (var i = 0; i < tracks.Length; i++)
        {
            var track = tracks[i];
            var chance = Branching * track.Turnover * track.Turnover / (track.Cases + 0.1);
            var ownNoise = OwnMotion.Noise + (((float)chance + settling) * Vector4.UnitX);

            noise += (float)(track.Weight * track.Weight) * ownNoise with { Z = 0 };
            OwnMeasures(i, day, track.Turnover, measures);
            var levelKept = 1 - (track.Turnover * (1 - track.LocalShare));
            if (track.HasReported)
            {
                track.Belief.AdvanceDoubt(OwnMotion.Transition(levelKept, track.Turnover), ownNoise, measures);
            }
            else
            {
                // A region that joins late is expected to differ as the others do.
                if (day >= SettlingDays)
                {
                    track.Belief.ExpectDifference(spread ??= SpreadSoFar());
                }

                // Its level is unknown each day anew, so that its first report says nothing about its R.
                track.Belief.AdvanceDoubt(
                    OwnMotion.Transition(0, 0),
                    ownNoise with
                    {
                        X = Belief.MostLevelVariance,
                    },
                    measures
                );
            }
        }

        TensorPrimitives.Multiply(commonMeasures, commonTurnover, measures);
        Common.AdvanceDoubt(CommonMotion.Transition(1, commonTurnover), noise, measures);

        // With nothing to go by, R returns to 1.
        Common.LogReproduction -= Common.Covariance.M22 / NeutralVariance * logReproduction;
    }

    /// <summary>
    /// What the regions differ by alike is common. Moving it there leaves a region that knows its own R as it is, and
    /// takes one that does not along with the others.
    /// </summary>
    private void Recentre()
    {
        var alike = tracks.Sum(track => track.Weight * Known(track) * track.Belief.LogReproduction);
        Common.LogReproduction += alike;
        foreach (var track in tracks)
        {
            track.Belief.Shift(-alike * Known(track));
        }

        static double Known(RegionTrack track) =>
            track.HasReported ? 1 - Math.Min(1, track.Belief.Covariance.M22 / (OwnDeviation * OwnDeviation)) : 0;
    }

    /// <summary>The variance of log R among the regions that report. The prior counts as a tenth of a region.</summary>
    private float SpreadSoFar()
    {
        const double PriorWeight = 0.1;
        var reporting = tracks.Where(track => track.HasReported).Select(track => track.Belief).ToList();
        var squares = reporting.Sum(own => Math.Pow(own.LogReproduction, 2) + (own.Covariance.M22 / reporting.Count));
        return reporting.Count < 2
            ? (float)(OwnDeviation * OwnDeviation)
            : (float)((squares + (PriorWeight * OwnDeviation * OwnDeviation)) / (reporting.Count + PriorWeight));
    }

    /// <summary>By effect: how the region's measures differ from the common ones, times a response.</summary>
    private void OwnMeasures(int region, int day, float response, Span<float> measures)
    {
        var own = terms.For(region, day);
        for (var effect = 0; effect < measures.Length; effect++)
        {
            measures[effect] = response * (own[effect] - commonMeasures[effect]);
        }
    }

    private void Prepare(RegionTrack track, Report report, float found)
    {
        // A sum shows the level as it was in the middle of its days.
        var response = SameDayResponse - (track.Turnover * (report.Days - 1) / 2.0);
        track.Loading = new Vector4(found * track.LocalShare, found * (float)response, 0, 1f / MathF.Sqrt(report.Days));
        track.Expected *= Math.Exp(track.Loading.W * (Common.Backlog + track.Belief.Backlog));
        track.Dispersion =
            report.Dispersion
            + (LeastNoise * LeastNoise * track.Expected / report.Days)
            + (report.ExtraVariance / (track.Expected + 1));
    }

    /// <summary>
    /// Returns the correction to the logarithm of every level, and what the day's expected reports are multiplied by.
    /// </summary>
    private (double LevelShift, double ReportShift) CorrectCommon(PooledReports pool, int day, double weight)
    {
        var loading = (pool.Loading / (float)pool.Expected) with { X = 1 };
        var scatter = SharedNoise * Math.Pow(inputs.Calendar.Scatter(day) * loading.W, 2);
        var shock = Math.Max(0, scatter - (pool.Variance / (pool.Expected * pool.Expected)));

        // When only some regions report, their own errors do not cancel.
        var missing = Math.Max(0, 1 - pool.Coverage);
        var counting = (pool.Variance + (missing * pool.OwnVariance)) / pool.Expected;
        var variance = Common.Variance(loading);
        var innovation = Innovation.Of(pool.Observed, pool.Expected, counting + (shock * pool.Expected), variance);

        Span<float> sensitivity = stackalloc float[terms.Count];
        for (var effect = 0; effect < sensitivity.Length; effect++)
        {
            sensitivity[effect] =
                Vector4.Dot(loading, Common.Sensitivity[effect]) + (loading.Y * commonMeasures[effect]);
        }

        Evidence.Add(innovation, sensitivity, freedom: 1, weight);

        var believed = Math.Exp((variance + shock) * innovation.Precision * innovation.Error);
        return (
            Common.Observe(loading, innovation, sensitivity),
            double.Lerp(pool.Observed / pool.Expected, believed, missing)
        );
    }

    /// <summary>Returns the correction to the logarithm of the region's level.</summary>
    private double CorrectOwn(int region, int day, double reportShift, double weight)
    {
        var track = tracks[region];
        var expected = track.Expected * reportShift;
        var cases = inputs.Regions[region].Reports[day].Cases;

        if (!(expected > 1e-9))
        {
            return 0;
        }

        // The least level is only a device. A region without cases stays there, and that says nothing about its R.
        if (cases == 0 && track.Cases < 2 * LeastCases)
        {
            return Math.Min(0, Math.Log(LeastCases / track.Cases));
        }

        var innovation = Innovation.Of(cases, expected, track.Dispersion, track.Belief.Variance(track.Loading));
        Span<float> sensitivity = stackalloc float[terms.Count];
        OwnMeasures(region, day, track.Loading.Y, sensitivity);
        for (var effect = 0; effect < sensitivity.Length; effect++)
        {
            sensitivity[effect] += Vector4.Dot(track.Loading, track.Belief.Sensitivity[effect]);
        }

        Evidence.Add(innovation, sensitivity, 1 - track.Weight, weight);

        return track.Belief.Observe(track.Loading, innovation, sensitivity);
    }
}
