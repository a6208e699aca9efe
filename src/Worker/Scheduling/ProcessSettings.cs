using System.Net;
using EpiNet.Worker.Logging;
using EpiNet.Worker.Storage;

namespace EpiNet.Worker.Scheduling;

/// <summary>The settings of the process, as opposed to those of a jurisdiction.</summary>
internal sealed record ProcessSettings(
    string Out,
    string State,
    IPEndPoint Listen,
    LogFormat LogFormat,
    string? Database = null
)
{
    public Store Store() => Storage.Store.At(State, Database);
}
