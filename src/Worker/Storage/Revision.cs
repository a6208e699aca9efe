using System.Globalization;

namespace EpiNet.Worker.Storage;

/// <summary>A date of data and a revision of its advice, written <c>2021-01-06.2</c>.</summary>
internal readonly record struct RevisionKey(DateOnly AsOf, int Number) : IComparable<RevisionKey>
{
    public static RevisionKey? Parse(string text) =>
        text.Split('.') is [var day, var count]
        && DateOnly.TryParseExact(day, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        && int.TryParse(count, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        && new RevisionKey(date, number) is var key
        && key.ToString() == text
            ? key
            : null;

    public int CompareTo(RevisionKey other) => (AsOf, Number).CompareTo((other.AsOf, other.Number));

    public override string ToString() => $"{AsOf:O}.{Number}";
}

/// <summary>A file whose bytes the store has.</summary>
internal sealed record StoredFile(string Name, string Sha256, long Length);

/// <summary>Advice that was committed.</summary>
/// <param name="Key">Its date and number.</param>
/// <param name="Fingerprint">Of its inputs.</param>
/// <param name="Version">Of the program that computed it.</param>
/// <param name="PublishedAt">When it was committed.</param>
/// <param name="Files">Its results in order of name, or none once it has expired.</param>
internal sealed record Revision(
    RevisionKey Key,
    string Fingerprint,
    string Version,
    DateTimeOffset PublishedAt,
    IReadOnlyList<StoredFile> Files
)
{
    /// <summary>Past its retention. The record stays, so that its number is never used again.</summary>
    public bool Expired => Files.Count == 0;

    public StoredFile? File(string name) => Files.FirstOrDefault(file => file.Name == name);
}
