using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Inference;

/// <summary>
/// The epidemic as the reports show it, by day of infection. It ends a delay and half a smoothing window before the
/// data do.
/// </summary>
/// <param name="Trajectory">
/// A late region's days after its last report hold its last incidence, until a fitted model replaces them.
/// </param>
/// <param name="Incidence">By region. Its days line up with the trajectory's.</param>
/// <param name="RemovalShare">By region and day: Hota (13). Unknown without recoveries.</param>
/// <param name="Rescaled">The regions whose infections were scaled down to leave anyone susceptible.</param>
internal sealed record InferredHistory(
    Trajectory Trajectory,
    IReadOnlyList<Incidence> Incidence,
    IReadOnlyList<double[]> RemovalShare,
    IReadOnlyList<int> Rescaled
);
