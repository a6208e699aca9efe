using System.Globalization;
using CsCheck;
using EpiNet.Pipeline;
using EpiNet.Pipeline.Estimation;
using MathNet.Numerics.Distributions;

namespace EpiNet.Worker.Tests.Feeds;

/// <summary>How an outbreak is written must not change what is made of it.</summary>
public sealed class SameOutbreakTests : IDisposable
{
    private const int Population = 200_000;

    private static readonly DateOnly Monday = new(2020, 11, 23);
    private static readonly string[] Regions = ["North", "South", "East"];

    private readonly Scratch scratch = new();

    [Fact]
    public void Every_form_gives_the_same_incidence_and_an_R_within_the_daily_interval() =>
        Gen.Select(Gen.Int[0, 1_000_000], Gen.Int[6, 10], Gen.Double[0.97, 1.04], Gen.Double[15, 80])
            .Check(
                outbreak =>
                {
                    var (seed, weeks, growth, lastMean) = outbreak;
                    var random = new Random(seed);
                    var days = 7 * weeks;
                    int[][] cases =
                    [
                        .. Regions.Select(_ =>
                            Enumerable
                                .Range(1, days)
                                .Select(day => Poisson.Sample(random, lastMean * Math.Pow(growth, day - days)))
                                .ToArray()
                        ),
                    ];
                    var daily = Estimated(cases, "counts: new", "confirmed", (counts, day) => [$"{counts[day]}"]);
                    Estimate[] others =
                    [
                        Estimated(
                            cases,
                            "counts: new",
                            "confirmed",
                            (counts, day) => day % 7 == 6 ? [Week(counts, day)] : [],
                            IsoWeek
                        ),
                        Estimated(cases, "counts: rolling-7", "confirmed", (counts, day) =>
                            day >= 6 ? [Week(counts, day)] : []
                        ),
                        Estimated(cases, "counts: new, sum_over: [age]", "age,confirmed", (counts, day) =>
                            ByAge(counts[day], random)
                        ),
                        Estimated(cases, "counts: line-list", "sex", (counts, day) =>
                            Enumerable.Repeat("f", counts[day])
                        ),
                    ];
                    foreach (var region in Enumerable.Range(0, Regions.Length))
                    {
                        var (low, high) = daily.Reproduction(region).Interval;
                        Assert.All(others, other => Assert.InRange(other.Reproduction(region).Median, low, high));
                    }
                },
                25
            );

    public void Dispose() => scratch.Dispose();

    private static string Week(int[] counts, int day) => $"{counts[(day - 6)..(day + 1)].Sum()}";

    private static string IsoWeek(DateOnly date) => $"{ISOWeek.GetYear(date)}-W{ISOWeek.GetWeekOfYear(date):00}";

    /// <summary>The total is there on some days only.</summary>
    private static string[] ByAge(int count, Random random)
    {
        var young = Binomial.Sample(random, 0.3, count);
        string[] parts = [$"0-17,{young}", $"18+,{count - young}"];
        return random.Next(2) == 0 ? parts : [.. parts, $"total,{count}"];
    }

    /// <summary>Writes the cases as a feed, checks the incidence that is read from it, and estimates.</summary>
    private Estimate Estimated(
        int[][] cases,
        string keys,
        string header,
        Func<int[], int, IEnumerable<string>> rows,
        Func<DateOnly, string>? dated = null
    )
    {
        var lines =
            from day in Enumerable.Range(0, cases[0].Length)
            from region in Enumerable.Range(0, Regions.Length)
            from row in rows(cases[region], day)
            select $"{dated?.Invoke(Monday.AddDays(day)) ?? $"{Monday.AddDays(day):O}"},{Regions[region]},{row}\n";
        scratch.Write("feed.csv", $"date,region,{header}\n{string.Concat(lines)}");
        scratch.Write(
            "regions.csv",
            "region,population\n" + string.Concat(Regions.Select(id => $"{id},{Population}\n"))
        );
        var config = scratch.Write(
            "epinet.yaml",
            $"name: t\nregions: {{source: regions.csv}}\nfeeds: [{{source: feed.csv, {keys}}}]\n"
        );
        var (jurisdiction, files) = Task.Run(() => Cycles.FetchAsync(config)).Result;
        using (files)
        {
            var data = new Ingest.Intake(jurisdiction.Ingest, files, through: null).AsOf(null);
            Assert.DoesNotContain(data.Warnings, warning => warning.Degrades);
            Assert.All(cases.Zip(data.Observations.Regions), pair =>
                Assert.Equal(pair.First[^7..].Sum() * 1e5 / Population, pair.Second.WeeklyIncidence(Population), 1e-6)
            );
            return Cycle.Estimate(jurisdiction.Inputs(data));
        }
    }
}
