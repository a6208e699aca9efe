using System.Numerics.Tensors;

namespace EpiNet.Pipeline.Numerics;

/// <summary>Outer products.</summary>
internal static class Outer
{
    /// <summary>Adds a multiple of a vector times its transpose to a square matrix that is stored by rows.</summary>
    public static void Add(ReadOnlySpan<double> vector, double multiple, Span<double> matrix)
    {
        for (var k = 0; k < vector.Length; k++)
        {
            if (vector[k] != 0)
            {
                var row = matrix.Slice(k * vector.Length, vector.Length);
                TensorPrimitives.MultiplyAdd(vector, multiple * vector[k], row, row);
            }
        }
    }
}
