using System.Text;

namespace EpiNet.Testing;

/// <summary>
/// Three regions whose daily cases grow at fixed rates from 2021-01-01, as the files of a configuration.
/// </summary>
internal static class SmallOutbreak
{
    public const string Regions = "region,population\nNorth,1000000\nSouth,2000000\nEast,500000\n";

    public const string Mobility = "origin,destination,trips\nNorth,South,8000\nSouth,North,5000\nEast,South,3000\n";

    public static DateOnly FirstDay { get; } = new(2021, 1, 1);

    public static string Feed(int days)
    {
        var feed = new StringBuilder("date,region,tests,confirmed\n");
        for (var day = 0; day < days; day++)
        {
            foreach (
                var (region, tests, start, growth) in new[]
                {
                    ("North", 4000, 40, 1.06),
                    ("South", 8000, 100, 1.04),
                    ("East", 2000, 30, 1.02),
                }
            )
            {
                feed.Append(
                    FormattableString.Invariant(
                        $"{FirstDay.AddDays(day):O},{region},{tests},{Math.Round(start * Math.Pow(growth, day))}\n"
                    )
                );
            }
        }

        return feed.ToString();
    }

    /// <summary>Returns the configuration's path.</summary>
    public static string Write(
        Scratch folder,
        int days = 40,
        string more = "",
        string source = "feed.csv",
        string name = "small"
    )
    {
        folder.Write("regions.csv", Regions);
        folder.Write("mobility.csv", Mobility);
        folder.Write("feed.csv", Feed(days));
        return folder.Write(
            $"{name}.yaml",
            $$"""
            name: {{name}}
            regions: {source: regions.csv}
            mobility: {source: mobility.csv}
            feeds: [{source: "{{source}}", counts: daily}]
            {{more}}
            """
        );
    }
}
