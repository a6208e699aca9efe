using System.Numerics;
using System.Runtime.CompilerServices;

namespace EpiNet.Pipeline.Filtering;

/// <summary>
/// Some numbers for every region, laid out for vector instructions. The regions come in blocks, and each has one lane of
/// its block's vectors. Lanes never mix, so the result does not depend on how wide a machine's vectors are.
/// </summary>
/// <param name="regions">How many.</param>
/// <param name="size">The numbers that each has.</param>
internal sealed class Lanes(int regions, int size = 1)
{
    private readonly Vector<float>[] vectors = new Vector<float>[BlocksOf(regions) * size];

    public static int Width => Vector<float>.Count;

    public ref float this[int region, int index = 0]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var (block, lane) = Math.DivRem((uint)region, (uint)Width);
            return ref Unsafe.Add(ref Unsafe.As<Vector<float>, float>(ref vectors[(block * size) + index]), lane);
        }
    }

    public static int BlocksOf(int regions) => (regions + Width - 1) / Width;

    public static Vector<float> Dot(ReadOnlySpan<Vector<float>> left, ReadOnlySpan<Vector<float>> right)
    {
        var sum = Vector<float>.Zero;
        for (var k = 0; k < left.Length; k++)
        {
            sum += left[k] * right[k];
        }

        return sum;
    }

    public static void AddMultiple(Span<Vector<float>> to, Vector<float> multiple, ReadOnlySpan<Vector<float>> of)
    {
        for (var k = 0; k < of.Length; k++)
        {
            to[k] += multiple * of[k];
        }
    }

    public Span<Vector<float>> Block(int block) => vectors.AsSpan(block * size, size);

    public void Clear() => Array.Clear(vectors);
}
