using MathNet.Numerics.LinearAlgebra;

namespace EpiNet.Pipeline.Traffic.Delay;

/// <summary>
/// Derivatives by links' weights. A unit of weight changes the decay matrix by E, which is -rate at [i,j] and [j,i].
/// </summary>
internal sealed class LinkCalculus((int I, int J)[] links, double rate)
{
    /// <summary>Adds scale * trace(S E) for each link, for a symmetric S.</summary>
    public void AddSlope(Matrix<double> symmetric, double scale, Span<double> slopes)
    {
        for (var e = 0; e < links.Length; e++)
        {
            slopes[e] -= 2 * rate * scale * symmetric[links[e].I, links[e].J];
        }
    }

    /// <summary>
    /// Adds 2 trace(P E R F) for each pair of links to the lower triangle of a matrix that has one more row and column.
    /// </summary>
    public void AddCurvature(Matrix<double> outer, Matrix<double> inner, double[] hessian)
    {
        var p = outer.ToRowArrays();
        var r = inner.ToRowArrays();
        for (var e = 0; e < links.Length; e++)
        {
            var pi = p[links[e].I];
            var pj = p[links[e].J];
            var ri = r[links[e].I];
            var rj = r[links[e].J];
            var row = hessian.AsSpan(e * (links.Length + 1), e + 1);
            for (var f = 0; f < row.Length; f++)
            {
                var (k, l) = links[f];
                row[f] += 2 * rate * rate * ((pi[k] * rj[l]) + (pi[l] * rj[k]) + (pj[k] * ri[l]) + (pj[l] * ri[k]));
            }
        }
    }
}
