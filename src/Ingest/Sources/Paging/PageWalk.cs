namespace EpiNet.Ingest.Sources.Paging;

/// <summary>Fetches a URL with all its pages, each as a file of the source.</summary>
internal sealed class PageWalk(Downloader downloader, Source source, SourceSet into, CancellationToken cancellation)
{
    private readonly Redaction redaction = new(source);
    private readonly Func<bool> isOverdue = downloader.StartDeadline();

    /// <summary>The page in hand, for messages.</summary>
    private int number = 1;

    private string Name => number == 1 ? source.Name : NameOf(source, number);

    public static string NameOf(Source source, int page) => $"{source.Name} (page {page})";

    /// <param name="previous">What the source gave in the last good cycle, if that was one answer.</param>
    /// <exception cref="SourceException">A page could not be fetched, or the pages do not make a whole.</exception>
    public async Task FetchAsync(KnownFile? previous)
    {
        try
        {
            await FetchAsync(new Uri(source.Location), previous);
        }
        catch (PagingException error)
        {
            throw new SourceException(source.Role, $"{Name}: {error.Message}.");
        }
    }

    private async Task FetchAsync(Uri start, KnownFile? previous)
    {
        using var answer = await downloader.DownloadAsync(source, start, Name, previous, cancellation);
        var isExpected = Pager.IsExpected(source, start, answer);
        if (source.Paging.Style == PagingStyle.None || !(isExpected || PageContent.HasEnvelope(answer.File)))
        {
            await KeepAsync(answer, source.Name, mayBeAskedAfter: true);
            return;
        }

        if (PageContent.Of(answer.File, source) is not { } content)
        {
            // What is wrong with it, its reader can say better.
            var leadsOn = Page.NextLink(answer) is not null;
            await KeepAsync(leadsOn ? throw NoPage() : answer, source.Name, mayBeAskedAfter: !isExpected);
            return;
        }

        var first = new Page(start, answer, content);
        var pager = Pager.For(source.Paging, first);
        if (pager.Next(first) is null)
        {
            var tally = new PageTally(first, pager.Skipped);
            tally.Add(first);
            tally.Close(first);
            await KeepAsync(answer, source.Name, mayBeAskedAfter: !isExpected);
            return;
        }

        await WalkAsync(pager.OrderedStart is { } ordered ? await PageAsync(ordered, content.Shape) : first, pager);
    }

    private async Task WalkAsync(Page first, Pager pager)
    {
        var tally = new PageTally(first, pager.Skipped);
        for (var page = first; ; number++, page = await PageAsync(pager.Next(page)!, first.Content.Shape))
        {
            using var answer = page.Answer;
            tally.Add(page);
            if (page.Rows > 0)
            {
                await KeepAsync(answer, NameOf(source, number), mayBeAskedAfter: false);
            }

            if (tally.IsComplete || pager.Next(page) is null)
            {
                tally.Close(page);
                break;
            }
        }

        if (into[source].Count == 0)
        {
            throw new PagingException("no page has any rows");
        }

        // If the earlier pages are still as they were, all of them held at the moment when the last was read.
        var address = first.Asked;
        for (number = 1; number < tally.Pages; number++)
        {
            var page = await PageAsync(address, first.Content.Shape);
            using var answer = page.Answer;
            tally.Confirm(number, page);
            address = pager.Next(page) ?? throw PageTally.Changed("this one was the last on a second reading");
        }
    }

    private async Task<Page> PageAsync(Uri address, string shape)
    {
        if (isOverdue())
        {
            throw new PagingException(
                $"the pages take longer than the limit of {Downloader.TimeoutsForAllPages} times http.timeout_seconds"
            );
        }

        var answer = await downloader.DownloadAsync(source, address, Name, previous: null, cancellation);
        if (PageContent.Of(answer.File, source, shape) is { } content && (content.Shape == shape || IsBareEnd(content)))
        {
            return new Page(address, answer, content);
        }

        answer.Dispose();
        throw NoPage();

        static bool IsBareEnd(PageContent content) => content is { IsJson: true, Shape: "", Rows: 0 };
    }

    private static PagingException NoPage() =>
        new("it is not a page of the feed's rows. It may be a server's error message, or cut short");

    /// <summary>
    /// An unchanged first page says nothing of the others, so only a lone answer keeps its validators.
    /// </summary>
    private async Task KeepAsync(Download answer, string name, bool mayBeAskedAfter)
    {
        var validator = answer.File.Validator;
        var file = await redaction.MaskAsync(answer.File, cancellation) ?? answer.Take();
        file.Name = name;
        file.Validator =
            mayBeAskedAfter && !redaction.Finds(validator) ? validator : new Provenance(source.Identity).ToString();
        into.Add(source.Role, file);
    }
}
