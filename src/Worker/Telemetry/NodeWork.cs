namespace EpiNet.Worker.Telemetry;

/// <summary>What the metrics ask of this node's scheduler.</summary>
/// <param name="CyclesRunning">How many cycles it has in hand.</param>
/// <param name="IsOutputBehind">Whether it cannot bring a jurisdiction's output folder up to date.</param>
internal sealed record NodeWork(Func<int> CyclesRunning, Func<string, bool> IsOutputBehind);
