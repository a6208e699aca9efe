using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Findings;

namespace EpiNet.Worker.Configuration;

/// <summary>One entry of <c>feeds</c>.</summary>
internal static class FeedSection
{
    public static FeedSettings Read(Setting setting, string folder)
    {
        var section = setting.Section([
            .. SourceSections.SourceKeys,
            "counts",
            "layout",
            "measure",
            "date_format",
            "columns",
            "may_shrink",
        ]);
        var columns = section["columns"]
            ?.Section(["date", "region", .. Enum.GetValues<Measure>().Select(measure => measure.Name())]);
        var feed = new FeedSettings(
            SourceSections.DatedSource(section, folder) with
            {
                MayShrink = section["may_shrink"]?.Flag() ?? false,
            }
        );
        var layout = section["layout"]?.OneOf<FeedLayout>() ?? feed.Layout;
        if (layout == FeedLayout.Long && section["measure"] is { } misplaced)
        {
            throw misplaced.Fault("goes with 'layout: wide'. A long feed maps its measures under 'columns'");
        }

        if (
            layout == FeedLayout.Wide
            && Enum.GetValues<Measure>()
                .Select(measure => columns?[measure.Name()])
                .FirstOrDefault(mapped => mapped is not null)
                is { } unused
        )
        {
            throw unused.Fault("goes with 'layout: long'. A wide feed says what it counts with 'measure'");
        }

        return feed with
        {
            Counts = section["counts"]?.OneOf<CountKind>() ?? feed.Counts,
            Layout = layout,
            WideMeasure = section["measure"]?.OneOf<Measure>() ?? feed.WideMeasure,
            DateColumn = Headers(columns?["date"]) ?? feed.DateColumn,
            RegionColumn = Headers(columns?["region"]) ?? feed.RegionColumn,
            Columns = Enum.GetValues<Measure>()
                .Where(measure => columns?[measure.Name()] is not null)
                .ToDictionary(measure => measure, measure => Headers(columns![measure.Name()])!),
        };
    }

    /// <summary>One header, or a list of those that the column has had.</summary>
    private static IReadOnlyList<string>? Headers(Setting? setting) =>
        setting switch
        {
            null => null,
            { IsList: false } => [setting.Text()],
            _ => setting.List() is { Count: > 0 } list
                ? [.. list.Select(header => header.Text())]
                : throw setting.Fault("needs at least one header"),
        };
}
