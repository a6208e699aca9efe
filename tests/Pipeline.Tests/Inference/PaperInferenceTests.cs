using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Tests.Inference;

/// <summary>Hota (11) to (13) as printed, on noise-free reports.</summary>
public sealed class PaperInferenceTests
{
    private static readonly ModelSettings Paper = new()
    {
        SmoothingDays = 1,
        InfectiousDays = null,
        MaxPositivity = 1,
    };

    [Theory]
    [InlineData("Constant", 10, 0)]
    [InlineData("Constant", 1000, 0)]
    [InlineData("Capacity", 50_000, 0)]
    [InlineData("Coverage", 1, 1)]
    [InlineData("Coverage", 9, 0.5)]
    public void The_susceptible_share_is_exact_and_the_infected_share_converges(
        string form,
        double value,
        double exponent
    )
    {
        var outbreak = Outbreak.Chain(1.6, 1.3, 1.1) with
        {
            Days = 120,
            Alpha = (tests, people) =>
                form switch
                {
                    "Constant" => value,
                    "Capacity" => 1 + (value / tests),
                    _ => value * Math.Pow(people / tests, exponent),
                },
        };
        var truth = outbreak.Truth();
        var inferred = outbreak
            .Infer(Paper with { TestingBias = new(Enum.Parse<BiasForm>(form), value, exponent) })
            .Trajectory;

        Assert.Equal((Outbreak.Start, truth.LastDay.AddDays(-5)), (inferred.FirstDay, inferred.LastDay));
        for (var i = 0; i < 3; i++)
        {
            Assert.All(inferred.States.Zip(truth.States), day =>
                Assert.Equal(day.Second.Susceptible[i], day.First.Susceptible[i], 1e-13)
            );
            Assert.True(
                inferred.States[5].Infected[i] > 1.2 * truth.States[5].Infected[i],
                "Nobody is removed until the first recovery is reported."
            );
            Near.Relative(truth[new InfectionDay(inferred.LastDay)].Infected[i], inferred.Last.Infected[i], 1e-8);
        }
    }

    [Fact]
    public void The_daily_share_removed_is_at_most_one_and_zero_without_active_cases() =>
        Assert.Equal([0, 0.2, 1, 0], Removal.DailyShare(new RegionCounts([0, 0, 0, 0], [10, 2, 0, 0], [0, 2, 25, 1])));

    [Fact]
    public void Removal_from_recoveries_needs_recoveries()
    {
        var outbreak = Outbreak.Chain(1.2);
        var reports = outbreak.Reports();
        Array.Fill(reports.Regions[0].Removed, double.NaN);
        Assert.Contains(
            "no recoveries",
            Assert.Throws<UnusableDataException>(() => outbreak.Infer(Paper, reports)).Message
        );
    }
}
