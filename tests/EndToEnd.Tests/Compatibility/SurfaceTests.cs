namespace EpiNet.EndToEnd.Tests.Compatibility;

public sealed class SurfaceTests
{
    [SkippableTheory]
    [MemberData(nameof(Releases.All), MemberType = typeof(Releases))]
    public void Every_command_flag_key_column_field_route_and_metric_of_a_release_is_still_there(string release)
    {
        var probe = Path.Combine(Releases.Root, "surface.py");
        var promised = File.ReadAllLines(Releases.PathTo(release, "surface.txt"));

        var today = ExternalTool.Run([
            Checkout.Tool("python3"),
            "-B",
            probe,
            Releases.PathTo(release, "site"),
            "dotnet",
            EpiNetProcess.Assembly,
        ]);

        var broken = promised.Except(today.Split('\n')).ToList();
        Assert.NotEmpty(promised);
        Assert.True(broken.Count == 0, $"{release} promised these, and they are gone:\n{string.Join('\n', broken)}");
    }
}
