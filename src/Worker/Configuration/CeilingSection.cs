using EpiNet.Ingest.Feeds;
using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Settings;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Worker.Configuration;

/// <summary><c>policy.ceiling</c> and <c>policy.compare</c>.</summary>
internal static class CeilingSection
{
    public static Ceiling Read(Setting setting)
    {
        var section = setting.Section("measure", "per_100k", "share_of_capacity", "by");
        var share = section["share_of_capacity"];
        var ceiling = new Ceiling(section["measure"]?.OneOf<CeilingMeasure>() ?? CeilingMeasure.Occupancy)
        {
            Per100k = section["per_100k"]?.Number(rate => rate is > 0 and <= 100_000, "above 0 and at most 100000"),
            ShareOfCapacity = share?.Number(part => part is > 0 and <= 2, "a share above 0 and at most 2, such as 0.3"),
            By = section["by"]?.Date(),
        };
        if ((ceiling.Per100k is null) == (share is null))
        {
            throw setting.Fault("needs one of 'per_100k' and 'share_of_capacity'");
        }

        return share is not null && ceiling.Measure != CeilingMeasure.Occupancy
            ? throw share.Fault("goes with 'measure: occupancy', since capacity counts beds. Use 'per_100k'")
            : ceiling;
    }

    /// <summary>The sources, with the policy's proposals among them.</summary>
    /// <exception cref="UsageException">No feed gives what the ceiling is on.</exception>
    public static IngestSettings Complete(IngestSettings ingest, Section root, string folder)
    {
        if (Child(root["policy"], "ceiling") is { } setting)
        {
            var countsAdmissions = ModelSection.Read(root["model"]).Signal == Signal.Admissions;
            foreach (var measure in Needs(Read(setting), countsAdmissions))
            {
                Require(measure, ingest.Feeds, setting);
            }
        }

        return Child(root["policy"], "compare") is { } list
            ? ingest with
            {
                Proposals = Proposals(list, folder),
            }
            : ingest;
    }

    private static Setting? Child(Setting? policy, string key) =>
        policy?.Entries().Where(entry => entry.Name == key).Select(entry => entry.Value).FirstOrDefault() is { } value
        && (value.IsList || value.IsSection)
            ? value
            : null;

    private static Measure[] Needs(Ceiling ceiling, bool countsAdmissions) =>
        ceiling switch
        {
            { ShareOfCapacity: not null } => [Measure.Occupancy, Measure.Capacity],
            { Measure: CeilingMeasure.Occupancy } => [Measure.Occupancy],
            { Measure: CeilingMeasure.Admissions } when !countsAdmissions => [Measure.Admissions],
            _ => [],
        };

    private static void Require(Measure measure, IEnumerable<FeedSettings> feeds, Setting ceiling)
    {
        if (!feeds.Any(feed => feed.Columns.ContainsKey(measure) || feed.WideMeasure == measure))
        {
            var otherWay = measure == Measure.Capacity ? "give 'per_100k'" : "set 'measure: cases'";
            throw ceiling.Fault(
                $"needs {measure.Name()}, which no feed gives. Map '{measure.Name()}' under a feed's 'columns', "
                    + $"or {otherWay}"
            );
        }
    }

    private static List<ProposalSource> Proposals(Setting list, string folder)
    {
        var names = new HashSet<string>(Proposal.Reserved, StringComparer.OrdinalIgnoreCase);
        var proposals = new List<ProposalSource>();
        foreach (var item in list.List())
        {
            var section = item.Section(["name", .. SourceSections.SourceKeys, "date_format"]);
            var name = section.Required("name");
            if (!names.Add(name.Text()))
            {
                throw name.Fault($"'{name.Written}' is the name of another option");
            }

            proposals.Add(new ProposalSource(name.Text(), SourceSections.DatedSource(section, folder)));
        }

        return proposals;
    }
}
