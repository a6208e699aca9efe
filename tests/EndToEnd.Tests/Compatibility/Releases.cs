namespace EpiNet.EndToEnd.Tests.Compatibility;

/// <summary>What each release recorded of itself under <c>tests/compatibility</c>.</summary>
internal static class Releases
{
    public static string Root { get; } = Checkout.PathTo("tests/compatibility");

    public static TheoryData<string> All =>
        [.. Directory.GetDirectories(Root, "*.*.*").Select(folder => Path.GetFileName(folder))];

    public static string PathTo(string release, string relative) => Path.Combine(Root, release, relative);
}
