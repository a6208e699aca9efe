namespace EpiNet.Testing;

/// <summary>Where tests find files, and what they do when something outside the checkout is missing.</summary>
internal static class Checkout
{
    private static readonly string Root = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathTo(string relative) => Path.GetFullPath(relative, Root);

    /// <summary>A file of real data under <c>../shared/data</c>. Needs a skippable test.</summary>
    public static string RealData(string relative)
    {
        var path = PathTo($"../shared/data/{relative}");
        Needs(Path.Exists(path), $"../shared/data/{relative}");
        return path;
    }

    /// <summary>A program on PATH. Needs a skippable test.</summary>
    public static string Tool(string name)
    {
        var path = Environment
            .GetEnvironmentVariable("PATH")!
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Needs(path is not null, name);
        return path!;
    }

    /// <summary>Skips visibly, unless <c>EPINET_NO_SKIPS=1</c> says that everything must run.</summary>
    public static void Needs(bool present, string what)
    {
        Assert.True(
            present || Environment.GetEnvironmentVariable("EPINET_NO_SKIPS") != "1",
            $"EPINET_NO_SKIPS is set, and this test needs {what}."
        );
        Skip.IfNot(present, $"Needs {what}.");
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "EpiNet.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
