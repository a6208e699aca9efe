using EpiNet.Pipeline.Inputs;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Planning;

namespace EpiNet.Pipeline.Simulation;

internal enum Controller
{
    /// <summary>No new measures.</summary>
    None,

    /// <summary>The real cycle, on the feed.</summary>
    Epinet,

    /// <summary>
    /// The benchmark: the same planner with the true state and rates, no tiers or holds, and full compliance.
    /// </summary>
    AllSeeing,
}

/// <summary>Runs an outbreak under one controller: reports go in, plans come out and act on the outbreak.</summary>
/// <param name="scenario">What happens.</param>
/// <param name="controller">Who decides.</param>
/// <param name="read">Takes the feed the way a real one goes, through the readers and their repairs.</param>
internal sealed class ClosedLoop(Scenario scenario, Controller controller, Func<Observations, Observations> read)
{
    private readonly TrueEpidemic epidemic = new(
        scenario.Network.Regions,
        scenario.Outbreak,
        new Random(scenario.Seed)
    );
    private readonly Laboratories laboratories = new(scenario, new Random(~scenario.Seed));
    private readonly List<AppliedMeasure> applied = [.. scenario.EarlierMeasures];
    private EarlierAdvice? earlier;

    /// <param name="onDay">Called after each simulated day.</param>
    public LoopResult Run(Action? onDay = null)
    {
        var control = scenario.Control;
        var truth = scenario.Outbreak.Rates;
        var links = scenario.Network.Links;
        var inForce = new AppliedMeasures(links, applied).InForce(truth, scenario.FirstDay);
        var days = new List<LoopDay>();
        Plan? plan = null;
        for (var day = 0; day < scenario.Days; day++)
        {
            var date = scenario.FirstDay.AddDays(day);
            if (controller != Controller.None && day == control.WithdrawDay)
            {
                applied.AddRange(
                    truth.Recovery.Select(
                        (_, i) => new AppliedMeasure(date, null, i, 1, plan?.Situation.Unrestricted.Recovery[i])
                    )
                );
                plan = null;
                inForce = truth;
            }
            else if (
                controller != Controller.None
                && day >= control.StartDay
                && (day - control.StartDay) % control.EveryDays == 0
                && !(day > control.WithdrawDay)
            )
            {
                plan = controller == Controller.Epinet ? Advise() : AdviseFromTruth(date);
                inForce = AsFollowed(plan, controller == Controller.Epinet ? control.Compliance : 1);
                applied.AddRange(plan.AsApplied());
            }

            var growth = epidemic.Growth(inForce);
            epidemic.Step(inForce);
            if (day >= scenario.Testing.StartDay)
            {
                laboratories.Report(epidemic.States, inForce.Recovery);
            }

            days.Add(
                new LoopDay(
                    date,
                    epidemic.States[^1],
                    growth,
                    plan?.Cost ?? 0,
                    plan is null ? null : [.. truth.Recovery.Select((_, i) => plan.ContactFactor(i))]
                )
            );
            onDay?.Invoke();
        }

        var inferred =
            controller == Controller.Epinet && laboratories.Days >= scenario.Model.DaysNeeded
                ? Cycle.Estimate(Inputs()).States
                : null;
        return new LoopResult(controller, scenario.Network.Regions, days, laboratories.Feed(), inferred);
    }

    private CycleInputs Inputs() =>
        new(
            read(laboratories.Feed()),
            scenario.Network,
            new AppliedMeasures(scenario.Network.Links, applied),
            scenario.Model,
            scenario.Policy
        )
        {
            Earlier = earlier,
        };

    private Plan Advise()
    {
        var inputs = Inputs();
        var estimate = Cycle.Estimate(inputs);
        var plan = Cycle.Advise(inputs, estimate);
        earlier = new EarlierAdvice(
            inputs.AsOf,
            [
                .. plan.Since.Select(
                    (since, i) =>
                        new AdvisedMeasure(
                            plan.ContactFactor(i),
                            since ?? plan.Situation.FirstDay,
                            estimate.Reproduction(i)
                        )
                ),
            ]
        );
        return plan;
    }

    private Plan AdviseFromTruth(DateOnly date) =>
        Planner.Make(
            new Situation(
                scenario.Network,
                scenario.Outbreak.Rates,
                epidemic.States[^1].Susceptible,
                Situation.AboveTrigger(laboratories.Feed(), scenario.Network.Regions, scenario.Policy),
                date
            ),
            scenario.Policy with
            {
                Tiers = [],
                HoldDays = 0,
            }
        );

    /// <summary>The true rates when only part of each measure is carried out.</summary>
    private Rates AsFollowed(Plan plan, double compliance) =>
        scenario.Outbreak.Rates.Times([.. plan.Factors.Select(factor => double.Lerp(1, factor, compliance))]) with
        {
            Recovery =
            [
                .. scenario.Outbreak.Rates.Recovery.Select(
                    (rate, i) =>
                        Math.Min(
                            1,
                            rate
                                * double.Lerp(
                                    1,
                                    plan.Rates.Recovery[i] / plan.Situation.Unrestricted.Recovery[i],
                                    compliance
                                )
                        )
                ),
            ],
        };
}
