using EpiNet.Pipeline.Allocation;
using EpiNet.Worker.Advising;

namespace EpiNet.Worker.Tests.Ceilings;

public sealed class ItalyCeilingTests
{
    [SkippableFact]
    public async Task Every_saturday_from_the_second_wave_to_the_summer_gets_a_schedule()
    {
        var (jurisdiction, files) = await Cycles.FetchAsync(Checkout.RealData("italy/hospital.yaml"));
        using var sources = files;
        using var scratch = new Scratch();
        var inRed = new List<int>();
        EarlierAdviceFile? earlier = null;
        for (var day = new DateOnly(2020, 11, 14); day <= new DateOnly(2021, 6, 26); day = day.AddDays(7))
        {
            var advice = Advice.On(Basis.Compute(jurisdiction, files, day, _ => earlier));

            Publishing.RegionsTable.Write(advice, scratch.Root);
            earlier = new EarlierAdviceFile(day, File.ReadAllBytes(scratch["regions.csv"]));
            var regions = new PublishedFolder(scratch.Root).Table("regions.csv");
            Assert.True(advice.Result.Plan.Status == SolverStatus.Optimal, $"{day:O}: gap {advice.Result.Plan.Gap}");
            Assert.All(regions, row => Assert.InRange(row.Number("chance_over_ceiling"), 0, 1));
            inRed.Add(regions.Count(row => row["level"] == "red"));
        }

        // Intensive care was above 30% in most regions in November 2020, and nearly empty in late June 2021.
        Assert.InRange(inRed[0], 11, 21);
        Assert.Equal(0, inRed[^1]);
    }
}
