using EpiNet.Ingest;
using EpiNet.Pipeline;
using EpiNet.Pipeline.Inputs;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Tests.Simulating;
using Xunit.Abstractions;

namespace EpiNet.Worker.Tests.Running;

public sealed class ItalyTiersTests(ITestOutputHelper output)
{
    [SkippableFact]
    public async Task Through_the_second_wave_tiers_hold_for_two_weeks_and_then_ease()
    {
        var (plain, files) = await Cycles.FetchAsync(Checkout.RealData("italy/epinet.yaml"));
        using var _ = files;
        var jurisdiction = ConfigurationFile.Parse(
            new YamlFile("italy", _ => null),
            $"{plain.Text}\npolicy: {{{Scenarios.FourTiers}}}",
            "."
        );
        var intake = new Intake(jurisdiction.Ingest, files, through: null);
        var factors = new double[21];
        var changed = new DateOnly[21];
        var eased = new HashSet<int>();
        var changes = 0;
        var missed = 0;
        var earlier = (EarlierAdvice?)null;
        for (var date = new DateOnly(2020, 9, 1); date <= new DateOnly(2021, 3, 31); date = date.AddDays(1))
        {
            var inputs = jurisdiction.Inputs(intake.AsOf(date)) with { Earlier = earlier };
            var plan = Cycle.Advise(inputs, Cycle.Estimate(inputs));
            Assert.Subset(new HashSet<double> { 1, 0.8, 0.6, 0.45 }, plan.Factors.ToHashSet());
            missed += plan.GoalMet ? 0 : 1;
            Assert.True(
                plan.GoalMet
                    || (plan.Unreachable.Count > 0 && plan.Unreachable.All(i => plan.ContactFactor(i) == 0.45)),
                $"{date:O}"
            );
            foreach (var i in Enumerable.Range(0, 21).Where(i => plan.ContactFactor(i) != factors[i]))
            {
                if (earlier is not null && plan.ContactFactor(i) > factors[i])
                {
                    Assert.True(date.DayNumber - changed[i].DayNumber >= 14, $"{date:O}");
                    eased.UnionWith(date > new DateOnly(2020, 11, 13) ? [i] : []);
                }

                factors[i] = plan.ContactFactor(i);
                changed[i] = date;
                changes = changes + (earlier is null ? 0 : 1);
            }

            earlier = new EarlierAdvice(
                date,
                [.. factors.Select((factor, i) => new AdvisedMeasure(factor, plan.Since[i]!.Value, 1))]
            );
        }

        output.WriteLine(
            $"{changes} changes; {eased.Count} regions eased after the peak; "
                + $"the goal was out of reach on {missed} days."
        );
        Assert.InRange(eased.Count, 11, 21);
    }
}
