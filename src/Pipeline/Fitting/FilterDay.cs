using System.Numerics;

namespace EpiNet.Pipeline.Fitting;

/// <summary>
/// What a belief was before a day's report, and what the report said. One is kept for every region and day, so it holds
/// only the upper triangle of the covariance.
/// </summary>
internal struct FilterDay(in Matrix4x4 covariance, float levelKept, float turnover)
{
    private readonly Vector4 first = covariance.X;
    private readonly Vector3 second = new(covariance.M22, covariance.M23, covariance.M24);
    private readonly Vector3 rest = new(covariance.M33, covariance.M34, covariance.M44);

    public readonly Matrix4x4 Covariance =>
        Matrix4x4.Create(
            first,
            new Vector4(first.Y, second.X, second.Y, second.Z),
            new Vector4(first.Z, second.Y, rest.X, rest.Y),
            new Vector4(first.W, second.Z, rest.Y, rest.Z)
        );

    public readonly float LevelKept => levelKept;

    public readonly float Turnover => turnover;

    public Vector4 Loading { get; private set; }

    /// <summary>0 on a day without a report.</summary>
    public float Precision { get; private set; }

    public float Error { get; private set; }

    public void Note(Vector4 loading, in Innovation innovation)
    {
        Loading = loading;
        Precision = (float)innovation.Precision;
        Error = (float)innovation.Error;
    }
}
