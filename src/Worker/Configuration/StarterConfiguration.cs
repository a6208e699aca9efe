using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Guessing;
using EpiNet.Ingest.Sources;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;

namespace EpiNet.Worker.Configuration;

/// <summary>The YAML that <c>epinet init</c> prints.</summary>
internal sealed class StarterConfiguration(Source feed, FeedGuess guess)
{
    private const int MostNamesListed = 60;

    private readonly StringBuilder text = new();

    public string Write(Source? regions, RegionIndex? index, string? mobility)
    {
        var name = string.Concat(
                Path.GetFileName(feed.Name)
                    .Split('.')[0]
                    .ToLowerInvariant()
                    .Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-')
                    .Take(40)
            )
            .Trim('-');
        Line(
            "# Guessed by `epinet init` from the feed's header and values. "
                + "Read it through, save it, and run `epinet check --config FILE`."
        );
        Line($"name: {Quoted(name == "" ? "feed" : name)}");
        Line("# schedule: {cron: \"0 30 18 * * ?\", time_zone: Europe/Rome}   # when `epinet serve` runs a cycle\n");
        Regions(regions, index);
        Line(
            mobility is null
                ? "# mobility: {source: mobility.csv}       # origin,destination,trips; without it, mixing is assumed"
                : $"mobility: {{source: {Quoted(mobility)}}}"
        );
        Line("# applied: {source: \"applied/*.csv\"}     # the measures in force, in the format of measures.csv");
        Line("# exclusions: {source: exclusions.csv}   # region,from,to,reason: days to treat as missing\n");
        Line("feeds:");
        var usual = guess.Measures.Select(measure => measure.Kind).FirstOrDefault(kind => kind is not null)
            ?? CountKind.Cumulative;
        foreach (var measures in guess.Measures.GroupBy(measure => measure.Kind ?? usual))
        {
            Feed(measures.Key, [.. measures]);
        }

        if (guess.Measures.All(measure => measure.Measure != Measure.Confirmed))
        {
            Line("  # No column looks like confirmed cases, which are required. Map one, or add a feed that has them.");
        }

        Line("\n# model: {immunity_days: 270}   # for a feed of more than a year or so");
        Line("# policy: {max_growth: 0.99}    # the daily growth of infections to hold to");
        return text.ToString();
    }

    /// <summary>A JSON string is a YAML string too, and keeps any header or name on one line.</summary>
    private static string Quoted(string value) =>
        $"\"{JsonEncodedText.Encode(value, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    private void Regions(Source? regions, RegionIndex? index)
    {
        if (regions is not null)
        {
            Line($"regions: {{source: {Quoted(regions.Location)}}}");
            var others = guess.Regions.Where(region => !index!.Knows(region)).ToList();
            Line(
                others.Count is 0 or > MostNamesListed
                    ? "# ignore_regions: []                     # names in the feed to leave out without a warning"
                    : $"# ignore_regions: [{string.Join(", ", others.Select(Quoted))}]   # in the feed, "
                        + "but not among the regions"
            );
        }
        else if (guess.PopulationHeader is { } population)
        {
            Line(
                "# The feed gives its own populations. "
                    + "A national total must not be a region: list it under ignore_regions."
            );
            Line(
                $"regions:\n  source: {Quoted(feed.Location)}\n  columns: {{region: "
                    + $"{Quoted(guess.RegionHeader)}, population: {Quoted(population)}}}"
            );
            Line(
                guess.NationalTotal is { } total
                    ? $"ignore_regions: [{Quoted(total)}]   # has as many people as the others together"
                    : "# ignore_regions: []"
            );
        }
        else
        {
            Line(
                "# TO DO: the feed has no populations. Write regions.csv beside this file, "
                    + "with the columns region,population and a row for each of"
            );
            Line(
                $"# {Warning.Listing(guess.Regions.Select(Quoted), MostNamesListed)}. "
                    + "List national totals under ignore_regions instead."
            );
            Line("regions: {source: regions.csv}\n# ignore_regions: []");
        }
    }

    private void Feed(CountKind kind, List<GuessedMeasure> measures)
    {
        Line($"  - source: {Quoted(feed.Location)}");
        Line(
            $"    counts: {Choice.Name(kind)}   # "
                + (
                    measures.TrueForAll(measure => measure.Kind is null)
                        ? "TO DO: the file does not show it; cumulative or daily"
                    : kind == CountKind.Daily ? "each value is one day's; or cumulative"
                    : "running totals; or daily"
                )
        );
        if (guess.OpenDate is { } open)
        {
            var mark = open.First(c => !char.IsAsciiDigit(c));
            var year = open.Split(' ', 'T')[0].Split(mark)[^1].Length == 2 ? "yy" : "yyyy";
            Line($"    # TO DO: {Quoted(open)} could be day first or month first. Uncomment one:");
            Line(
                $"    # date_format: {Quoted($"dd{mark}MM{mark}{year}")}\n    # date_format: "
                    + $"{Quoted($"MM{mark}dd{mark}{year}")}"
            );
        }

        Line(
            guess.IsWide
                ? "    layout: wide\n    measure: "
                    + $"{Choice.Name(measures[0].Measure)}   # what the cells count\n    columns:"
                : $"    columns:\n      date: {Quoted(guess.DateHeader!)}"
        );
        Line($"      region: {Quoted(guess.RegionHeader)}");
        foreach (var measure in measures.Where(measure => measure.Header is not null))
        {
            Line($"      {measure.Measure.Name()}: {Quoted(measure.Header!)}");
        }
    }

    private void Line(string line) => text.Append(line).Append('\n');
}
