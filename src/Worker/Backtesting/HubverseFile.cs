using System.Globalization;
using EpiNet.Ingest.Sources;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Scoring;

namespace EpiNet.Worker.Backtesting;

/// <summary>Any model's quantiles of weekly cases, from a file in the hubverse format.</summary>
/// <param name="Name">The file's.</param>
/// <param name="Forecasts">Those for weeks 1 to 4. Other targets, output types and levels are passed over.</param>
/// <param name="UnknownLocations">Those that are neither a region's id or name nor <c>all</c>.</param>
internal sealed record HubverseFile(
    string Name,
    IReadOnlyList<QuantileForecast> Forecasts,
    IReadOnlyList<string> UnknownLocations
)
{
    private const int Total = -1;

    /// <exception cref="UnusableDataException">The file cannot be understood.</exception>
    public static HubverseFile Read(SourceFile file, IReadOnlyList<Region> regions)
    {
        using var table = new Table(file);
        var originHeader =
            table.Find("reference_date") is null && table.Find("origin_date") is not null
                ? "origin_date"
                : "reference_date";
        var origin = table.Require(originHeader);
        var location = table.Require("location");
        var value = table.Require("value");
        var type = table.Require("output_type");
        var probability = table.Require("output_type_id");
        var name = table.Find("target");
        var end = table.Find("target_end_date");
        var horizon = end is null ? table.Require("horizon") : 0;
        var known = Locations(regions);
        var seen = new Dictionary<string, int?>();
        var forecasts = new Dictionary<Target, double[]>();
        while (table.Next())
        {
            if (!IsQuantile(table, type) || (name is { } column && !IsWeeklyCases(table.Text(column))))
            {
                continue;
            }

            var text = table.Text(location);
            if (!seen.TryGetValue(text, out var place))
            {
                seen[text] = place = known.TryGetValue(RegionIndex.Key(text), out var index) ? index : null;
            }

            var from = Date(table, origin);
            var weeks = end is { } last
                ? (Date(table, last).DayNumber - from.DayNumber) / (double)Week.Days
                : table.Number(horizon, double.IsInteger, "a whole number");
            var position = Position(
                table.Number(probability, share => share is >= 0 and <= 1, "a quantile level from 0 to 1")
            );
            if (
                place is not null
                && position >= 0
                && double.IsInteger(weeks)
                && weeks is >= 1 and <= CaseForecast.Weeks
            )
            {
                var target = new Target(from, (int)weeks, place == Total ? null : place);
                var quantiles = forecasts.GetValueOrDefault(target)
                    ?? (forecasts[target] = Pipeline.Numerics.Series.Unknown(Quantiles.Probabilities.Count));
                Put(quantiles, position, table, value);
            }
        }

        return new HubverseFile(
            file.Name,
            [.. forecasts.Select(entry => new QuantileForecast(entry.Key, new Quantiles(entry.Value)))],
            [.. seen.Where(entry => entry.Value is null).Select(entry => entry.Key)]
        );
    }

    private static void Put(double[] quantiles, int position, Table table, int column)
    {
        var cases = table.Number(column, _ => true, "a number");
        if (!double.IsNaN(quantiles[position]) && quantiles[position] != cases)
        {
            throw table.Fault(
                column,
                $"conflicts with an earlier {quantiles[position]} for "
                    + "the same target and level. A file must hold one model"
            );
        }

        for (var k = 0; k < quantiles.Length; k++)
        {
            if (k < position ? quantiles[k] > cases : quantiles[k] < cases)
            {
                throw table.Fault(
                    column,
                    $"crosses the same target's {quantiles[k]} at level {Quantiles.Probabilities[k]}. "
                        + "Quantiles must not fall as the level rises"
                );
            }
        }

        quantiles[position] = cases;
    }

    /// <summary>An id wins over another region's name, and a name that two regions share identifies neither.</summary>
    private static Dictionary<string, int> Locations(IReadOnlyList<Region> regions)
    {
        var known = regions
            .Index()
            .Where(region => region.Item.Name is not null)
            .GroupBy(region => RegionIndex.Key(region.Item.Name!))
            .Where(namesakes => namesakes.Count() == 1)
            .ToDictionary(only => only.Key, only => only.Single().Index);
        known[RegionIndex.Key("all")] = Total;
        foreach (var (i, region) in regions.Index())
        {
            known[RegionIndex.Key(region.Id)] = i;
        }

        return known;
    }

    private static bool IsQuantile(Table table, int column) =>
        table.Text(column).ToUpperInvariant() switch
        {
            "QUANTILE" => true,
            "MEAN" or "MEDIAN" or "CDF" or "PMF" or "SAMPLE" or "POINT" => false,
            _ => throw table.Fault(column, "is not an output type, such as quantile, mean or sample"),
        };

    /// <summary>Hubs spell it <c>wk inc case</c>, <c>inc case</c> or <c>1 wk ahead inc case</c>.</summary>
    private static bool IsWeeklyCases(string target) =>
        target.Contains("inc", StringComparison.OrdinalIgnoreCase)
        && target.Contains("case", StringComparison.OrdinalIgnoreCase)
        && !target.Contains("day", StringComparison.OrdinalIgnoreCase);

    private static int Position(double probability)
    {
        var position = Quantiles.Probabilities.Count - 1;
        while (position >= 0 && Math.Abs(Quantiles.Probabilities[position] - probability) > 1e-6)
        {
            position--;
        }

        return position;
    }

    private static DateOnly Date(Table table, int column) =>
        DateOnly.TryParseExact(table.Text(column), "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : throw table.Fault(column, "is not a date in the form YYYY-MM-DD");
}
