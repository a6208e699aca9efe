namespace EpiNet.EndToEnd.Tests;

/// <summary><c>bench/service/packages</c> does this for every package, from a clone.</summary>
public sealed class PackageTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void The_installed_tool_runs_the_demo_with_nothing_from_the_checkout()
    {
        var configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;
        ExternalTool.Run([
            "dotnet",
            "pack",
            Checkout.PathTo("src/Worker"),
            "--no-build",
            "-c",
            configuration,
            "-o",
            scratch["packages"],
            "--disable-build-servers",
        ]);
        ExternalTool.Run([
            "dotnet",
            "tool",
            "install",
            "EpiNet",
            "--source",
            scratch["packages"],
            "--tool-path",
            scratch["tool"],
        ]);
        Assert.Contains(
            "synthetic",
            ExternalTool.Run([
                scratch["tool/epinet"],
                "demo",
                "--once",
                "--out",
                scratch["out"],
                "--state",
                scratch["state"],
                "--database",
                "",
            ])
        );
        Assert.Contains("</html>", File.ReadAllText(scratch["out/demo/latest/report.html"]));
    }

    public void Dispose() => scratch.Dispose();
}
