using EpiNet.Pipeline.Allocation;
using EpiNet.Pipeline.Inputs;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Traffic;
using EpiNet.Pipeline.Traffic.Delay;

namespace EpiNet.Pipeline.Planning;

/// <summary>The trips a day allowed on a corridor, both directions together.</summary>
internal readonly record struct TripLimit(int From, int To, double Trips, double Allowed);

/// <summary>
/// A link's factor under the plan and after the redesign, each the geometric mean of its two directions.
/// </summary>
internal readonly record struct RedesignedLink(int From, int To, double PlanFactor, double Factor);

/// <summary>
/// What the two traffic papers say of the network once the plan's contact measures are in place. Each part is null with
/// a warning, or when it is off.
/// </summary>
internal sealed record TrafficAdvice(
    double[]? Centrality,
    IReadOnlyList<TripLimit>? Limits,
    IReadOnlyList<RedesignedLink>? Redesigned,
    IReadOnlyList<Warning> Warnings
)
{
    public static TrafficAdvice Of(CycleInputs inputs, Plan plan)
    {
        var (_, unrestricted, susceptible, _, _) = plan.Situation;
        var links = inputs.Network.Links;
        var policy = inputs.Policy;
        var warnings = new List<Warning>();
        int[] pairs = [.. Enumerable.Range(0, links.LinkCount).Where(link => links.From[link] < links.To[link])];
        var limits = policy.TrafficLimits is { } method
            ? TripLimits(plan, new PolicyLevers(inputs.Network, policy), pairs, method, warnings)
            : null;
        var what = policy.TrafficRedesign is null ? "Centrality is" : "Centrality and the traffic redesign are";
        if (links.RegionCount > Modes.MostRegions)
        {
            warnings.Add(
                new Warning(
                    Topic.Network,
                    $"{what} skipped: the method is dense and runs up to {Modes.MostRegions} regions."
                )
            );
            return new TrafficAdvice(null, limits, null, warnings);
        }

        // A pair with a closed direction has no weight in the symmetric model, and stays as the plan has it.
        var levers = new PolicyLevers(inputs.Network, policy);
        WeightedLink[] weighted =
        [
            .. pairs
                .Select(link => (link, Planned: Mean(plan.Rates, link), Most: Mean(unrestricted, link)))
                .Where(x => x.Planned > 0)
                .Select(x => new WeightedLink(
                    links.From[x.link],
                    links.To[x.link],
                    x.Planned,
                    Math.Min(x.Planned, Floor(x.link) * x.Most),
                    x.Most
                )),
        ];
        var problem = new RedesignProblem(
            [.. susceptible.Select((share, i) => plan.Rates.Recovery[i] - (share * plan.Rates.Contact[links.Self(i)]))],
            weighted,
            1,
            weighted.Sum(link => link.Weight),
            0,
            new NoiseResponse(inputs.Model.DelayDays, policy.CentralityNoise)
        );
        var modes = problem.ModesAt(problem.Present);
        if (modes.Slowest <= 0 && plan.Schedule is not null && policy.TrafficRedesign is null)
        {
            // A plan against a ceiling lets infections grow on purpose, and nothing that was asked for is missing.
            return new TrafficAdvice(null, limits, null, warnings);
        }

        if (!modes.IsStable(problem.Response))
        {
            var growing = Enumerable.Range(0, links.RegionCount).Where(i => problem.OwnDecay[i] <= 0).ToList();
            warnings.Add(
                new Warning(
                    Topic.Network,
                    $"{what} undefined, since the network is not stable under the plan: "
                        + (
                            modes.Slowest <= 0
                                ? "infections still "
                                    + $"grow{(growing.Count > 0 ? $" in {Warning.Listing(inputs.Network.Regions, growing)}" : "")}."
                                : $"with a delay of {inputs.Model.DelayDays} days, "
                                    + $"a decay of {modes.Fastest:0.###} a day would overshoot and oscillate."
                        )
                )
            );
            return new TrafficAdvice(null, limits, null, warnings);
        }

        // The redesign may not give up growth that the plan achieves and the goal asks for.
        var redesigned = policy.TrafficRedesign is { } design
            ? Redesigning(
                problem with
                {
                    Decay = Math.Clamp(1 - plan.SirLimit, 0, modes.Slowest) * (1 - 1e-6),
                },
                design,
                warnings
            )
            : null;
        return new TrafficAdvice(modes.Centrality(problem.Response), limits, redesigned, warnings);

        double Floor(int link) => Math.Max(levers.Factor(link).Min, levers.Factor(links.Reverse(link)).Min);

        double Mean(Rates rates, int link) =>
            Math.Sqrt(
                susceptible[links.To[link]]
                    * rates.Contact[link]
                    * susceptible[links.From[link]]
                    * rates.Contact[links.Reverse(link)]
            );
    }

    private static List<RedesignedLink>? Redesigning(
        RedesignProblem problem,
        RedesignMethod method,
        List<Warning> warnings
    )
    {
        var result = problem.TooLarge is null ? Redesign.Solve(problem, method) : null;
        if (result is not { Status: SolverStatus.Optimal })
        {
            warnings.Add(
                new Warning(
                    Topic.Network,
                    $"The traffic redesign is skipped: {problem.TooLarge ?? result!.Reason ?? "the optimiser stalled"}."
                )
            );
            return null;
        }

        return
        [
            .. problem.Links.Zip(result.Weights, (link, weight) =>
                new RedesignedLink(link.From, link.To, link.Weight / link.Max, weight / link.Max)
            ),
        ];
    }

    /// <summary>Regions under the trigger neither limit traffic nor count toward the decay.</summary>
    private static List<TripLimit>? TripLimits(
        Plan plan,
        PolicyLevers levers,
        int[] pairs,
        TrafficMethod method,
        List<Warning> warnings
    )
    {
        var (network, unrestricted, susceptible, _, _) = plan.Situation;
        if (network.Trips is not { } trips)
        {
            warnings.Add(
                new Warning(
                    Topic.Network,
                    "Traffic limits are skipped: they are in trips a day, and no mobility table is configured."
                )
            );
            return null;
        }

        var links = network.Links;
        var problem = new TrafficProblem(
            [
                .. network.Regions.Select(
                    (region, i) => plan.InScope[i] ? InScope(region, i) : new TrafficRegion(region.Population, 0, 0, 1)
                ),
            ],
            [
                .. pairs.Select(link => new Corridor(
                    links.From[link],
                    links.To[link],
                    IsClosed(link, links.Reverse(link)) ? 0 : trips[link]
                )),
            ],
            1 - plan.SirLimit
        );
        var result = TrafficLimits.Solve(problem, method);
        if (result.Status is SolverStatus.Infeasible or SolverStatus.Stalled)
        {
            warnings.Add(
                new Warning(
                    Topic.Network,
                    "Traffic limits are skipped: "
                        + (
                            result.Failing.Count == 0
                                ? "the optimiser stalled."
                                : "even with no travel, growth stays above the limit "
                                    + $"in {Warning.Listing(network.Regions, result.Failing)}."
                        )
                )
            );
            return null;
        }

        return
        [
            .. pairs.Zip(result.Traffic, (link, allowed) =>
                new TripLimit(links.From[link], links.To[link], trips[link], allowed)
            ),
        ];

        // Trips count both directions, so closing one closes the corridor, unless the other must stay open.
        bool IsClosed(params int[] directions) =>
            directions.Any(link => plan.Factors[link] == 0) && !directions.Any(levers.KeptOpen.Contains);

        TrafficRegion InScope(Region region, int i)
        {
            var fromOthers = unrestricted.TotalInto(i) - unrestricted.Contact[links.Self(i)];
            var travellers = links.Row(trips, i).ToArray().Sum();
            var perTraveller =
                travellers > 0 ? susceptible[i] * Math.Max(0, fromOthers) * region.Population / travellers : 0;
            return new TrafficRegion(
                region.Population,
                susceptible[i] * plan.Rates.Contact[links.Self(i)],
                perTraveller,
                plan.Rates.Recovery[i]
            );
        }
    }
}
