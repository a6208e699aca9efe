namespace EpiNet.Pipeline.Numerics;

/// <summary>The innermost loop of the model and of the eigensolvers.</summary>
internal static class SparseRow
{
    /// <summary>The sum of each entry times the vector's value in the entry's column.</summary>
    public static double Times(ReadOnlySpan<double> entries, ReadOnlySpan<int> columns, ReadOnlySpan<double> vector)
    {
        // Separate sums do not wait for each other.
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        for (; entries.Length >= 4 && columns.Length >= 4; entries = entries[4..], columns = columns[4..])
        {
            first += entries[0] * vector[columns[0]];
            second += entries[1] * vector[columns[1]];
            third += entries[2] * vector[columns[2]];
            fourth += entries[3] * vector[columns[3]];
        }

        for (var k = 0; k < entries.Length; k++)
        {
            first += entries[k] * vector[columns[k]];
        }

        return first + second + third + fourth;
    }
}
