namespace EpiNet.Pipeline.Numerics.Spectral;

/// <summary>
/// The logarithms of a nearby matrix's Perron vectors, where they are known. They save most of an eigensolve.
/// </summary>
internal readonly record struct PerronGuess(double[]? Right, double[]? Left);
