using System.Text;
using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Sources;

namespace EpiNet.Ingest.Tests;

/// <summary>A configuration's files, in memory.</summary>
internal sealed record Files(string Feed)
{
    public string Regions { get; init; } = "region,population\nNorth,1000\nSouth,2000\n";

    public string? Applied { get; init; }

    public CountKind Counts { get; init; } = CountKind.Cumulative;

    /// <summary>North's totals, or daily counts, from 2021-01-01.</summary>
    public static Files Of(string header, params string[] rows) =>
        new($"date,region,{header}\n" + string.Concat(rows.Select((row, day) => $"{new DateOnly(2021, 1, 1).AddDays(day):O},North,{row}\n")));

    public Dataset Read(DateOnly? asOf = null)
    {
        using var set = new SourceSet();
        var settings = new IngestSettings(Add("regions", Regions), [new FeedSettings(Add("feed", Feed)) { Counts = Counts }])
        {
            Applied = Applied is null ? null : Add("applied", Applied),
        };
        return new Intake(settings, set, asOf).AsOf(asOf);

        Source Add(string role, string text)
        {
            set.Add(role, SourceFile.FromBytes($"{role}.csv", Encoding.UTF8.GetBytes(text)));
            return new Source(role, $"{role}.csv", ".");
        }
    }
}
