using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;
using MathNet.Numerics.RootFinding;

namespace EpiNet.Pipeline.Inference;

/// <summary>
/// Scales the testing bias until the infections inferred by a survey's date are those that it found. A region that the
/// survey lists gets its own factor. The others get the one that matches the total, or else the listed regions taken
/// together.
/// </summary>
internal static class SurveyCalibration
{
    /// <summary>
    /// A survey that asks for more than this factor, either way, is in other units or of another disease.
    /// </summary>
    private const double Reach = 1000;

    public static BiasCalibration From(
        Survey survey,
        Observations observations,
        IReadOnlyList<Region> regions,
        ModelSettings model
    )
    {
        var day = observations.IndexOf(model.Delay.ReportsOf(new InfectionDay(survey.Date)));
        if (day < 0 || day >= observations.Days - model.SmoothingLag)
        {
            return BiasCalibration.AsStated(
                regions,
                $"The survey of {survey.Date:O} is not used: "
                    + (
                        day < 0
                            ? "it is from before the feed begins."
                            : "that day's infections are known only from data to "
                                + $"{survey.Date.AddDays(model.DelayDays + model.SmoothingLag):O}."
                    )
            );
        }

        int[] listed = [.. Enumerable.Range(0, regions.Count).Where(i => double.IsFinite(survey.EverInfected[i]))];
        var common = survey.Total is { } total
            ? Factor([.. Enumerable.Range(0, regions.Count)], total)
            : Factor(listed, Mean(listed, i => survey.EverInfected[i]));
        var own = listed.ToDictionary(i => i, i => Factor([i], survey.EverInfected[i]));
        var matched = own.Count(entry => entry.Value is not null);
        var unmatched = listed.Where(i => own[i] is null).ToList();
        string[] statements =
        [
            common is { } factor
                ? $"Infections are calibrated on the survey of {survey.Date:O}, "
                    + $"which amounts to {BiasCalibration.Setting(observations, model, factor)}."
                : $"No testing bias gives the total of the survey of {survey.Date:O}. "
                    + "Check that it holds shares, not percentages, and its date.",
            matched > 0 ? $"{matched:N0} of {regions.Count:N0} regions are matched to their own share." : "",
            unmatched.Count > 0 ? $"No testing bias gives its share for {Warning.Listing(regions, unmatched)}." : "",
        ];
        return new BiasCalibration(
            [.. regions.Select((_, i) => own.GetValueOrDefault(i) ?? common ?? 1)],
            string.Join(' ', statements.Where(text => text != ""))
        );

        double? Factor(int[] group, double share) =>
            share > 0
            && Brent.TryFindRoot(
                log =>
                    Math.Log(
                        (
                            Mean(group, i =>
                                EverInfected(
                                    observations.Regions[i],
                                    regions[i],
                                    day,
                                    model.WithBiasTimes(Math.Exp(log))
                                )
                            ) / share
                        ) + 1e-12
                    ),
                -Math.Log(Reach),
                Math.Log(Reach),
                accuracy: 1e-7,
                maxIterations: 60,
                out var root
            )
                ? Math.Exp(root)
                : null;

        double Mean(int[] group, Func<int, double> share) =>
            group.Sum(i => regions[i].Population * share(i)) / group.Sum(i => regions[i].Population);
    }

    /// <summary>
    /// Every infection up to a day. Antibodies are taken to outlast immunity, and nobody to have been infected twice.
    /// </summary>
    private static double EverInfected(RegionCounts counts, Region region, int day, ModelSettings model)
    {
        var incidence = Incidence.Estimate(counts, region.Population, model);
        return (counts.EarlierConfirmed * incidence.SharePerCase[0])
            + Enumerable.Range(0, day + 1).Select(incidence.NewInfections).Where(double.IsFinite).Sum();
    }
}
