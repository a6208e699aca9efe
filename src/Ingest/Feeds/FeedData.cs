namespace EpiNet.Ingest.Feeds;

/// <summary>All feeds, joined on date and region.</summary>
internal sealed class FeedData(int regionCount)
{
    private readonly Reports?[] measures = new Reports?[Enum.GetValues<Measure>().Length];
    private readonly DateOnly?[] firstRows = new DateOnly?[regionCount];

    /// <summary>The dates on which some region has a count of cases.</summary>
    public HashSet<DateOnly> CaseDates { get; } = [];

    public Reports? this[Measure measure]
    {
        get => measures[(int)measure];
        set => measures[(int)measure] = value;
    }

    /// <summary>The first date on which a feed of cases names the region, if only with a blank.</summary>
    public ref DateOnly? FirstRow(int region) => ref firstRows[region];
}
