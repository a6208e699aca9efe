using EpiNet.Pipeline.Model;
using MathNet.Numerics.Distributions;

namespace EpiNet.Worker.Tests.Nowcasting;

/// <summary>
/// Three regions with steady growth and Poisson counts, whose cases are published with a known lateness.
/// </summary>
internal sealed class LateOutbreak
{
    public const string Model =
        "model: {generation_days: 5, generation_deviation_days: 2, ascertainment: 1}\npolicy: {goal: monitor}\n";

    public const double Population = 500_000_000;

    public static readonly string[] Regions = ["North", "South", "East"];

    private static readonly double[] Sizes = [150, 60, 20];

    private readonly int period;

    /// <summary>By region and report: the cases that arrive so many reports later.</summary>
    private readonly int[][][] arrivals;

    /// <param name="seed">Of the counts.</param>
    /// <param name="growth">Of the logarithm, a day.</param>
    /// <param name="period">The days in a report.</param>
    /// <param name="reports">How many there are.</param>
    /// <param name="lateness">By report: the shares of its cases that arrive with it, and with each later one.</param>
    public LateOutbreak(int seed, double growth, int period, int reports, Func<int, double[]> lateness)
    {
        this.period = period;
        Reports = reports;
        var random = new Random(seed);
        arrivals = Array.ConvertAll(Sizes, size => Enumerable
                .Range(0, reports)
                .Select(report =>
                {
                    var ages = Enumerable.Range(period * (reports - 1 - report), period);
                    var mean = ages.Sum(age => size * Math.Exp(-growth * age));
                    return Array.ConvertAll(lateness(report), share =>
                        share == 0 ? 0 : Math.Sign(share) * Poisson.Sample(random, mean * Math.Abs(share))
                    );
                })
                .ToArray());
    }

    public static double[] Daily { get; } = [0.15, 0.25, 0.2, 0.12, 0.08, 0.06, 0.05, 0.04, 0.03, 0.02];

    public static double[] Weekly { get; } = [0.6, 0.3, 0.1];

    public int Reports { get; }

    /// <summary>Euler and Lotka's R for the gamma generation time of <see cref="Model"/>.</summary>
    public static double Reproduction(double growth) => Math.Pow(1 + (growth * 4 / 5), 25.0 / 4);

    public static string Configure(Scratch scratch, string feed)
    {
        scratch.Write(
            "regions.csv",
            "region,population\n" + string.Concat(Regions.Select(id => $"{id},{Population}\n"))
        );
        return scratch.Write(
            "small.yaml",
            $"name: small\nregions: {{source: regions.csv}}\nfeeds: [{{counts: new, {feed}}}]\n{Model}"
        );
    }

    public DateOnly Date(int report) => new DateOnly(2021, 1, 2).AddDays(period * report);

    /// <summary>A region's cases in the last seven days, once all are in.</summary>
    public double FinalWeek(int region) => arrivals[region][^(Week.Days / period)..].Sum(report => report.Sum());

    /// <summary>The feed as it stood after a report, without a version column.</summary>
    public string Version(int version) => "date,region,confirmed\n" + string.Concat(Rows(version, since: 0));

    /// <summary>
    /// Writes a configuration and a feed of every version from one on. Each lists its last ten reports.
    /// </summary>
    public string Write(Scratch scratch, int firstVersion, string keys = "")
    {
        var rows =
            from version in Enumerable.Range(firstVersion, Reports - firstVersion)
            from row in Rows(version, since: version == firstVersion ? 0 : Math.Max(0, version - Daily.Length))
            select $"{Date(version):O},{row}";
        scratch.Write("feed.csv", "as_of,date,region,confirmed\n" + string.Concat(rows));
        return Configure(scratch, $"source: feed.csv, columns: {{version: as_of}}{keys}");
    }

    private IEnumerable<string> Rows(int version, int since) =>
        from report in Enumerable.Range(since, version + 1 - since)
        from region in Regions.Index()
        select $"{Date(report):O},{region.Item},{arrivals[region.Index][report].Take(version - report + 1).Sum()}\n";
}
