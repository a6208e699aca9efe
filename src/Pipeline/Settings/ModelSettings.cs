using System.Text.Json.Serialization;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Settings;

internal enum FitMethod
{
    /// <summary>The posterior's transmission, shared out over the links by the mixing prior.</summary>
    Mobility,

    /// <summary>Hota (14): every link's rate by itself.</summary>
    Free,

    /// <summary>Liu (24): every link's rate together with the recovery rates.</summary>
    Joint,
}

/// <summary>What the size of the testing bias is taken from.</summary>
internal enum CalibrationMethod
{
    /// <summary>A seroprevalence survey if there is one, else as stated.</summary>
    Survey,

    /// <summary>Hota's Remark 2.</summary>
    LeastSquares,

    /// <summary>As stated.</summary>
    None,
}

/// <summary>The <c>model</c> section of the configuration.</summary>
internal sealed record ModelSettings
{
    /// <summary>It has set the defaults of the other settings.</summary>
    public Disease? Disease { get; init; }

    public Signal Signal { get; init; } = Signal.Cases;

    /// <summary>
    /// The generation time's mean, 1.5 to 60. Null takes it from <see cref="InfectiousDays"/>, as the SIR model does.
    /// </summary>
    public double? GenerationDays { get; init; }

    /// <summary>
    /// Its standard deviation, up to the mean. Null is <see cref="Presets.AssumedSpread"/> of the mean.
    /// </summary>
    public double? GenerationDeviationDays { get; init; }

    /// <summary>The standard error of its mean, from 0.</summary>
    public double GenerationDaysError { get; init; }

    /// <summary>The k of the number that one case infects, above 0. The smaller, the more cases come in clusters.</summary>
    public double? Dispersion { get; init; }

    /// <summary>Whether a feed without imported cases is read with that too: where k is stated, and for measles and mpox.</summary>
    [JsonIgnore]
    public bool ComesInClusters { get; init; }

    /// <summary>Null without a disease.</summary>
    [JsonIgnore]
    public int? LongestIncubationDays { get; init; }

    /// <summary>Those that the configuration names.</summary>
    public IReadOnlyList<SignalSettings> Signals { get; init; } = [];

    /// <summary>False leaves R to the other signals, from the day on which they begin.</summary>
    [JsonPropertyName("signals.cases.use")]
    public bool UsesMainSignal { get; init; } = true;

    /// <summary>Days from infection to report, 0 to 60.</summary>
    public int DelayDays { get; init; } = 5;

    /// <summary>
    /// The standard deviation of the delay, from 0 to <see cref="DelayDays"/>, which is then its mean.
    /// </summary>
    public double DelayDeviationDays { get; init; }

    /// <summary>At least 1. Null takes removal from the feed's recoveries and deaths.</summary>
    public double? InfectiousDays { get; init; } = 5;

    public TestingBias TestingBias { get; init; } = TestingBias.Default;

    public CalibrationMethod Calibration { get; init; } = CalibrationMethod.Survey;

    [JsonIgnore]
    public TestAccuracy Accuracy { get; init; } = new();

    /// <summary>
    /// The share of the newly infected who are at high risk, between 0 and 1. Null takes it from the feed's split of
    /// cases.
    /// </summary>
    public double? HighRiskShare { get; init; }

    /// <summary>1 to 28; 1 is the paper.</summary>
    public int SmoothingDays { get; init; } = 7;

    /// <summary>At least 1. Null is forever.</summary>
    public double? ImmunityDays { get; init; }

    /// <summary>Whether the configuration gives neither that nor a disease.</summary>
    [JsonIgnore]
    public bool IsImmunityAssumed { get; init; }

    /// <summary>
    /// The share of infections that are confirmed, where a region never has usable tests. Above 0, at most 1.
    /// </summary>
    public double Ascertainment { get; init; } = 0.3;

    /// <summary>Tests are not trusted above this positivity. 1 is the paper.</summary>
    public double MaxPositivity { get; init; } = 0.6;

    public FitMethod Fit { get; init; } = FitMethod.Mobility;

    /// <summary>The days that the papers' fits and the recovery rates look back over, 3 to 365.</summary>
    public int FitDays { get; init; } = 28;

    /// <summary>
    /// Above 0. The learnt drift is multiplied by 7 over this, so a longer one gives a steadier estimate.
    /// </summary>
    public double FitHalfLifeDays { get; init; } = 7;

    public DelayDistribution Delay => new(DelayDays, DelayDeviationDays);

    /// <summary>Whether the states are Hota's (11) to (13) as they stand, and not the posterior's.</summary>
    public bool HasLiteralStates => SmoothingDays == 1 || Fit != FitMethod.Mobility;

    public double WaningRate => 1 / ImmunityDays ?? 0;

    /// <summary>The last days of a feed, whose centred smoothing window is not yet full.</summary>
    public int SmoothingLag => (SmoothingDays - 1) / 2;

    /// <summary>One smoothing window, and a week for the infected share to settle and the fit to see a trend.</summary>
    public int DaysNeeded => SmoothingDays + Week.Days;

    public SignalSettings SettingsOf(OtherSignal signal) =>
        Signals.FirstOrDefault(one => one.Signal == signal) ?? SignalSettings.Usual(signal, Disease);

    /// <summary>
    /// With the error of the generation time. At a given growth, log R is about in proportion to that time, so its
    /// relative error is log R's.
    /// </summary>
    public ReproductionEstimate WithGenerationError(ReproductionEstimate estimate)
    {
        var relative = GenerationDaysError / GenerationDays ?? 0;
        return relative > 0 && estimate.Median > 0
            ? estimate with
            {
                LogDeviation = double.Hypot(estimate.LogDeviation, relative * Math.Log(estimate.Median)),
            }
            : estimate;
    }

    /// <summary>Null under the SIR model's own.</summary>
    public GenerationTime? Generation() =>
        GenerationDays is { } mean
            ? new GenerationTime(
                mean,
                GenerationDeviationDays ?? (Presets.AssumedSpread * mean),
                recovery: 1 / (InfectiousDays ?? mean)
            )
            : null;

    /// <summary>
    /// With the testing bias and the ascertainment both multiplied: each case then stands for fewer infections.
    /// </summary>
    public ModelSettings WithBiasTimes(double factor) =>
        this with
        {
            TestingBias = TestingBias with { Value = factor * TestingBias.Value },
            Ascertainment = Math.Min(1, factor * Ascertainment),
        };
}
