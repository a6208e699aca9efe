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
        foreach (var measures in guess.Measures.GroupBy(measure => (measure.Kind, measure.Per)))
        {
            Feed([.. measures]);
        }

        if (guess.Measures.All(measure => measure.Measure != Measure.Confirmed))
        {
            Line("  # No column looks like confirmed cases, which are required. Map one, or add a feed that has them.");
        }

        Line(
            "\n# model: {disease: covid-19, signal: cases}   # what the feed counts; or influenza, "
                + "admissions and others"
        );
        Line(
            "# policy: {max_growth: 0.99}   # the daily growth of infections to hold to; or "
                + "{goal: monitor} for no advice"
        );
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
                others is [var only] && only == guess.NationalTotal
                    ? $"ignore_regions: [{Quoted(only)}]   # has as many cases as the others together"
                : others.Count is 0 or > MostNamesListed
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
                    + $"{Quoted(guess.RegionHeader!)}, population: {Quoted(population)}}}"
            );
            Line(
                guess.NationalTotal is { } total
                    ? $"ignore_regions: [{Quoted(total)}]   # has as many people as the others together"
                    : "# ignore_regions: []"
            );
        }
        else
        {
            var names = guess.Regions.Where(region => region != guess.NationalTotal).Select(Quoted).ToList();
            Line(
                "# TO DO: the feed has no populations. Write regions.csv beside this file, "
                    + "with the columns region,population and a row for"
            );
            Line(
                names.Count == 0
                    ? "# the one place that the feed is about."
                    : $"# each of {Warning.Listing(names, MostNamesListed)}. List national totals under "
                        + "ignore_regions instead."
            );
            Line("regions: {source: regions.csv}");
            Line(guess.NationalTotal is { } total ? $"ignore_regions: [{Quoted(total)}]" : "# ignore_regions: []");
        }
    }

    private void Feed(List<GuessedMeasure> measures)
    {
        Line($"  - source: {Quoted(feed.Location)}");
        if (feed.Format.Member is { } member)
        {
            Line($"    member: {Quoted(member)}");
        }

        Counts(measures[0]);
        Dates();
        Strata();
        if (guess.Layout != FeedLayout.Long)
        {
            Line($"    layout: {Choice.Name(guess.Layout)}");
            Line($"    measure: {Choice.Name(measures[0].Measure)}   # what the cells count");
        }

        Columns(measures);
    }

    private void Counts(GuessedMeasure measure)
    {
        if (measure.Kind is { } kind)
        {
            Line($"    counts: {FeedSection.NameOf(kind)}   # {Meaning(kind)}");
        }
        else
        {
            var kinds = Enum.GetValues<CountKind>().Select(each => $"{FeedSection.NameOf(each)} ({Meaning(each)})");
            Open("counts", $"the file does not show it; one of {string.Join(", ", kinds)}");
        }

        if (measure.IsRate && measure.Per is null)
        {
            Open("per", "the values look like rates; the people that they are for, such as 100000");
        }
        else if (measure.IsRate)
        {
            Line($"    per: {measure.Per}   # the values are rates");
        }

        if (measure.OmitsZeros)
        {
            Line("    absent_rows: zero   # no value is 0, and rows are lacking where cases are few; or unknown");
        }
    }

    private static string Meaning(CountKind kind) =>
        kind switch
        {
            CountKind.Cumulative => "running totals",
            CountKind.Daily => "each day's or week's own",
            CountKind.YearToDate => "totals that start again each year or season",
            CountKind.Rolling7 => "sums of the last 7 days",
            _ => "a row for each case",
        };

    private void Dates()
    {
        var dates = guess.Dates;
        if (dates.OpenDate is { } open)
        {
            var mark = open.First(c => !char.IsAsciiDigit(c));
            var year = open.Split(' ', 'T')[0].Split(mark)[^1].Length == 2 ? "yy" : "yyyy";
            Open(
                "date_format",
                $"{Quoted(open)} could be day first or month first; {Quoted($"dd{mark}MM{mark}{year}")} or "
                    + $"{Quoted($"MM{mark}dd{mark}{year}")}"
            );
        }

        if (dates.NeedsWeekSystem)
        {
            Open("week", "iso (Monday to Sunday) or mmwr (Sunday to Saturday)");
        }

        if (dates.NeedsTimeZone)
        {
            Open(
                "time_zone",
                "the time stamps may be local midnight; the publisher's zone, such as Europe/Berlin, or UTC"
            );
        }

        if (dates.UnmarkedWeekday == DayOfWeek.Monday)
        {
            Open("week_dated_by", "the dates are Mondays; start if each is its week's first day, end if its last");
        }
        else if (dates.UnmarkedWeekday is not null)
        {
            Line("    week_dated_by: end   # each date is taken for its week's last day; or start");
        }
    }

    private void Strata()
    {
        var filters = guess.Strata.Where(stratum => !stratum.AddsUp).ToList();
        if (filters.Count > 0)
        {
            Line("    where:");
        }

        foreach (var (header, values, total, _) in filters)
        {
            if (total is not null)
            {
                Line($"      {Quoted(header)}: {Quoted(total)}   # the total of the other rows");
            }
            else
            {
                var listing = Warning.Listing(values.Select(Quoted), 20);
                Open(
                    $"  {Quoted(header)}",
                    $"the rows to keep, of {listing}; or add them all up with sum_over instead"
                );
            }
        }

        if (
            guess.Strata.Where(stratum => stratum.AddsUp).Select(stratum => Quoted(stratum.Header)).ToList() is
            { Count: > 0 } summed
        )
        {
            Line($"    sum_over: [{string.Join(", ", summed)}]   # rows that add up");
        }
    }

    private void Columns(List<GuessedMeasure> measures)
    {
        (string Key, string? Header)[] places =
        [
            ("date", guess.Dates.DateHeader),
            ("year", guess.Dates.YearHeader),
            ("week", guess.Dates.WeekHeader),
            ("region", guess.RegionHeader),
        ];
        Line("    columns:");
        foreach (var (key, header) in places.Where(place => place.Header is not null))
        {
            Line($"      {key}: {Quoted(header!)}");
        }

        foreach (var measure in measures)
        {
            var others = Warning.Listing(measure.Others.Select(Quoted));
            if (measure.Header is { } header)
            {
                var remark = others == "" ? "" : $"   # the file also has {others}";
                Line($"      {measure.Measure.Name()}: {Quoted(header)}{remark}");
            }
            else if (others != "")
            {
                Open($"  {measure.Measure.Name()}", $"the column of counts, of {others}");
            }
        }
    }

    /// <summary>A value that the configuration is refused for, until someone has chosen it.</summary>
    private void Open(string key, string advice) => Line($"    {key}: {FeedSection.OpenChoice}   # TO DO: {advice}");

    private void Line(string line) => text.Append(line).Append('\n');
}
