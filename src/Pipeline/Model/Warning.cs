namespace EpiNet.Pipeline.Model;

/// <summary>What a warning bears on, so that a report can show it beside those numbers.</summary>
internal enum Topic
{
    Data,
    Network,
    Estimate,
    Forecast,
    Plan,
}

/// <summary>Something the reader of the advice must know.</summary>
/// <param name="Topic">What it bears on.</param>
/// <param name="Text">Whole sentences.</param>
/// <param name="Degrades">Whether part of the advice rests on the model where it should rest on data.</param>
internal sealed record Warning(Topic Topic, string Text, bool Degrades = false)
{
    /// <summary>All those that it is about, of which its text may name only the first. None if it is general.</summary>
    public IReadOnlyList<int> Regions { get; init; } = [];

    /// <summary>Two significant digits, which is all that a projection deserves.</summary>
    public static string About(double count)
    {
        var unit = count < 100 ? 1 : double.Exp10(Math.Floor(Math.Log10(count)) - 1);
        return $"{Math.Round(count / unit) * unit:N0}";
    }

    /// <summary>"A, B and C", or the first few and a count of the rest.</summary>
    public static string Listing(IEnumerable<string> names, int most = 8)
    {
        var all = names.ToList();
        return all.Count <= 1 ? string.Concat(all)
            : all.Count <= most ? $"{string.Join(", ", all[..^1])} and {all[^1]}"
            : $"{string.Join(", ", all[..most])} and {all.Count - most} more";
    }

    public static string Listing(IReadOnlyList<Region> regions, IEnumerable<int> indices) =>
        Listing(
            indices.Select(i =>
                regions[i].Name is { } name && name != regions[i].Id ? $"{regions[i].Id} ({name})" : regions[i].Id
            ),
            regions[0].Name is null ? 8 : 4
        );
}
