using System.Text;

namespace EpiNet.Testing;

/// <summary>
/// <see cref="SmallOutbreak"/> with hospitals. A tenth of a day's cases are admitted four days later, and stay ten
/// days.
/// </summary>
internal static class SmallHospitals
{
    public const string AllColumns = "admissions: admitted, occupancy: in_bed, capacity: beds";

    private static readonly (string Region, double Start, double Growth, int Beds)[] Regions =
    [
        ("North", 40, 1.06, 1500),
        ("South", 100, 1.04, 3000),
        ("East", 30, 1.02, 750),
    ];

    public static double Admissions(int region, int day) =>
        0.1 * Regions[region].Start * Math.Pow(Regions[region].Growth, day - 4);

    /// <summary>The geometric series of those admitted on each earlier day who are still there.</summary>
    public static double Occupancy(int region, int day) =>
        Admissions(region, day) / (1 - (0.9 / Regions[region].Growth));

    /// <summary>Returns the configuration's path.</summary>
    /// <param name="folder">For the files.</param>
    /// <param name="more">Further lines of the configuration.</param>
    /// <param name="columns">Those that it maps.</param>
    /// <param name="edit">Changes each row of the hospitals' file.</param>
    public static string Write(
        Scratch folder,
        string more = "",
        string columns = AllColumns,
        Func<string, string>? edit = null
    )
    {
        var feed = new StringBuilder("date,region,admitted,in_bed,beds\n");
        for (var day = 0; day < 40; day++)
        {
            foreach (var (i, (region, _, _, beds)) in Regions.Index())
            {
                var row = FormattableString.Invariant(
                    $"{SmallOutbreak.FirstDay.AddDays(day):O},{region},{Admissions(i, day):0},{Occupancy(i, day):0},{beds}"
                );
                feed.Append(edit?.Invoke(row) ?? row).Append('\n');
            }
        }

        folder.Write("hospitals.csv", feed.ToString());
        var config = SmallOutbreak.Write(folder, more: more);
        var text = File.ReadAllText(config)
            .Replace(
                "daily}]",
                $"daily}}, {{source: hospitals.csv, counts: daily, columns: {{{columns}}}}}]",
                StringComparison.Ordinal
            );
        return folder.Write(Path.GetFileName(config), text);
    }
}
