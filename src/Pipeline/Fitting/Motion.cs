using System.Numerics;
using System.Runtime.CompilerServices;

namespace EpiNet.Pipeline.Fitting;

/// <summary>How the parts of a <see cref="Belief"/> move from one day to the next.</summary>
/// <param name="Kept">The share of log R that stays.</param>
/// <param name="Pull">The share of the slow part that is added to it.</param>
/// <param name="SlowKept">The share of the slow part that stays.</param>
/// <param name="BacklogKept">The share of the backlog that stays.</param>
/// <param name="Noise">The variance that each part gains.</param>
internal sealed record Motion(float Kept, float Pull, float SlowKept, float BacklogKept, Vector4 Noise)
{
    public Transition Transition(float levelKept, float turnover) => new(this, levelKept, turnover);
}

/// <summary>Takes a belief's errors from one day to the next.</summary>
/// <param name="Motion">What is the same on every day.</param>
/// <param name="LevelKept">How much of an error in the level stays. Infections from other regions wash it out.</param>
/// <param name="Turnover">How much of an error in log R passes into the level in a day.</param>
internal readonly record struct Transition(Motion Motion, float LevelKept, float Turnover)
{
    /// <summary>Tomorrow's errors.</summary>
    public Vector4 Forward(Vector4 errors)
    {
        var reproduction = (Motion.Kept * errors.Y) + (Motion.Pull * errors.Z);
        var level = (LevelKept * errors.X) + (Turnover * reproduction);
        return new Vector4(level, reproduction, Motion.SlowKept * errors.Z, Motion.BacklogKept * errors.W);
    }

    /// <summary>Their covariance, before any new noise.</summary>
    public Matrix4x4 Forward(in Matrix4x4 covariance) => RowsForward(Matrix4x4.Transpose(RowsForward(covariance)));

    /// <summary>The slope of a function in today's errors, from that in tomorrow's.</summary>
    public Vector4 Back(Vector4 slope)
    {
        var reproduction = (Turnover * slope.X) + slope.Y;
        var slow = (Motion.Pull * reproduction) + (Motion.SlowKept * slope.Z);
        return new Vector4(LevelKept * slope.X, Motion.Kept * reproduction, slow, Motion.BacklogKept * slope.W);
    }

    /// <summary>The same for its curvature.</summary>
    public Matrix4x4 Back(in Matrix4x4 curvature) => RowsBack(Matrix4x4.Transpose(RowsBack(curvature)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Matrix4x4 RowsForward(in Matrix4x4 rows)
    {
        var reproduction = (Motion.Kept * rows.Y) + (Motion.Pull * rows.Z);
        var level = (LevelKept * rows.X) + (Turnover * reproduction);
        return Matrix4x4.Create(level, reproduction, Motion.SlowKept * rows.Z, Motion.BacklogKept * rows.W);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Matrix4x4 RowsBack(in Matrix4x4 rows)
    {
        var reproduction = (Turnover * rows.X) + rows.Y;
        var slow = (Motion.Pull * reproduction) + (Motion.SlowKept * rows.Z);
        return Matrix4x4.Create(LevelKept * rows.X, Motion.Kept * reproduction, slow, Motion.BacklogKept * rows.W);
    }
}
