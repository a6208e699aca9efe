using EpiNet.Worker.Configuration;
using EpiNet.Worker.Logging;

namespace EpiNet.Worker.Status;

/// <summary>The daemon's jurisdictions. A reload replaces all of them or, if any file is wrong, none.</summary>
internal sealed class Roster(IReadOnlyList<string> paths, TimeProvider time)
{
    private readonly Lock reloading = new();
    private volatile IReadOnlyList<Jurisdiction> all = ConfigurationFile.LoadAll(paths);

    public IReadOnlyList<Jurisdiction> All => all;

    public DateTimeOffset LoadedAt { get; private set; } = time.GetUtcNow();

    public bool LastReloadFailed { get; private set; }

    public Jurisdiction? Find(string name) => all.FirstOrDefault(jurisdiction => jurisdiction.Name == name);

    public void Reload(ILogger log)
    {
        lock (reloading)
        {
            try
            {
                all = ConfigurationFile.LoadAll(paths);
                LoadedAt = time.GetUtcNow();
                LastReloadFailed = false;
                log.Reloaded(all.Count);
            }
            catch (Exception error)
            {
                // Whatever is wrong with the new files, the daemon must go on with the old.
                LastReloadFailed = true;
                log.ReloadFailed(error.Message);
            }
        }
    }
}
