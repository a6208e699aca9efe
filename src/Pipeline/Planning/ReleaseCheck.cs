using System.Numerics.Tensors;
using EpiNet.Pipeline.Estimation;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Planning;

/// <summary>
/// What would happen if all measures were lifted today. Infections are people, over 28 days at constant rates.
/// </summary>
/// <param name="Growth">With no measure in force.</param>
/// <param name="Infections">With no measure in force.</param>
/// <param name="InfectionsCurrent">Under the measures in force.</param>
/// <param name="InfectionsRecommended">Under the plan.</param>
/// <param name="SecondWave">Whether measures are in force and infections would grow without them.</param>
internal sealed record ReleaseCheck(
    double Growth,
    double Infections,
    double InfectionsCurrent,
    double InfectionsRecommended,
    bool SecondWave
)
{
    public const int Days = 28;

    public static ReleaseCheck Of(Estimate estimate, Plan plan, Spread spread, ModelSettings model)
    {
        var unrestricted = estimate.Unrestricted;
        var restricted =
            estimate.InForce.Contact.Where((rate, link) => rate < unrestricted.Contact[link]).Any()
            || estimate.InForce.Recovery.Where((rate, i) => rate > unrestricted.Recovery[i]).Any();
        double[] populations = [.. plan.Situation.Network.Regions.Select(region => region.Population)];
        var released = Under(unrestricted);
        return new ReleaseCheck(
            spread.Growth.Unrestricted,
            released,
            estimate.Applied.Rows.Count == 0 ? released : Under(estimate.InForce),
            Under(plan.Rates),
            restricted && spread.Growth.Unrestricted > 1
        );

        double Under(Rates rates)
        {
            var state = estimate.Today;
            var people = 0.0;
            for (var day = 0; day < Days; day++)
            {
                state = Dynamics.Step(state, rates, model.WaningRate);
                people += TensorPrimitives.Dot<double>(populations, state.NewInfections);
            }

            return people;
        }
    }
}
