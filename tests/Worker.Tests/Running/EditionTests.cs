using EpiNet.Worker.Advising;
using EpiNet.Worker.Running;
using EpiNet.Worker.Storage;

namespace EpiNet.Worker.Tests.Running;

public sealed class EditionTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task An_edition_whose_plan_never_comes_leaves_nothing_behind()
    {
        var (jurisdiction, files) = await Cycles.FetchAsync(SmallOutbreak.Write(scratch));
        using var sources = files;
        var output = new OutputFolder(scratch["out"], jurisdiction.Name);
        var edition = new Edition(output, Basis.Compute(jurisdiction, files, asOf: null));
        edition.Start();
        Assert.True(SpinWait.SpinUntil(() => HasFile(output), TimeSpan.FromMinutes(1)));

        edition.Dispose();

        Assert.Empty(Directory.GetFileSystemEntries(output.Root));
    }

    private static bool HasFile(OutputFolder output) =>
        Directory.Exists(output.Root) && Directory.EnumerateFiles(output.Root, "*", SearchOption.AllDirectories).Any();
}
