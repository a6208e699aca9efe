using EpiNet.Ingest.Sources;
using EpiNet.Worker.Advising;
using EpiNet.Worker.Configuration;
using EpiNet.Worker.Publishing;
using Microsoft.Extensions.Logging.Abstractions;

namespace EpiNet.Worker.Tests;

/// <summary>Cycles from configuration files, inside the test's process.</summary>
internal static class Cycles
{
    public static async Task<(Jurisdiction Jurisdiction, SourceSet Files)> FetchAsync(string config)
    {
        var jurisdiction = ConfigurationFile.Load(config);
        using var sources = new SourceAccess(TimeProvider.System, NullLogger<SourceAccess>.Instance);
        return (jurisdiction, await sources.FetchAsync(jurisdiction, previous: null, default));
    }

    public static async Task<Advice> ComputeAsync(string config, DateOnly? asOf = null)
    {
        var (jurisdiction, files) = await FetchAsync(config);
        using (files)
        {
            return Advice.On(Basis.Compute(jurisdiction, files, asOf));
        }
    }

    public static PublishedFolder WriteTo(this Advice advice, Scratch scratch)
    {
        var folder = Directory.CreateDirectory(scratch[Guid.NewGuid().ToString()]).FullName;
        PublishedFiles.Write(advice, folder);
        return new PublishedFolder(folder);
    }
}
