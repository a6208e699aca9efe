using System.Numerics.Tensors;
using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Fitting;

/// <summary>
/// One region's rates around the mixing prior. The region's level is already settled; bounded least squares then moves
/// contact between its links where the days' ups and downs follow one origin's curve more than another's.
/// </summary>
internal static class MobilityFit
{
    /// <summary>The prior standard deviation of a link's rate, relative to what mobility suggests.</summary>
    private const double PriorDeviation = 0.2;

    /// <summary>
    /// No link moves by more than this many prior standard deviations, which keeps every rate positive.
    /// </summary>
    private const double Bound = 3;

    /// <summary>
    /// A region's own transmission drifts by about this fraction within a window. Without that allowance, large counts
    /// would make the fit blame every drift on whichever neighbour's curve happens to match.
    /// </summary>
    private const double Drift = 0.2;

    /// <param name="rates">The prior's rates into the region at its level. They are replaced.</param>
    /// <param name="columns">The regressors of those links. They are overwritten.</param>
    /// <param name="incidence">The region's reports.</param>
    /// <param name="firstDay">The day of the regressors' first row.</param>
    /// <param name="model">For the smoothing and the memory.</param>
    public static void Reshape(
        Span<double> rates,
        double[] columns,
        Incidence incidence,
        int firstDay,
        ModelSettings model
    )
    {
        var days = columns.Length / rates.Length;
        var recency = Transmission.Recency(days, model.FitHalfLifeDays);
        var expected = new double[days];
        var exposure = new double[rates.Length];
        for (var l = 0; l < rates.Length && days > 0; l++)
        {
            var column = columns.AsSpan(l * days, days);
            TensorPrimitives.Multiply(column, rates[l], column);
            TensorPrimitives.Add<double>(expected, column, expected);
            exposure[l] = TensorPrimitives.Dot<double>(column, recency);
        }

        var total = exposure.Sum();
        if (rates.Length == 1 || !(total > 0))
        {
            return;
        }

        var target = new double[days];
        var precision = new double[days];
        for (var k = 0; k < days; k++)
        {
            var day = firstDay + k;
            var observed = incidence.NewInfections(firstDay + k);
            var perCase = incidence.VariancePerInfection(day);
            var size = Math.Max(observed, expected[k]);
            precision[k] = Math.Sqrt(
                recency[k] / ((perCase * (size + perCase)) + (model.SmoothingDays * Math.Pow(Drift * size, 2)))
            );
            target[k] = precision[k] * (observed - expected[k]);
        }

        for (var l = 0; l < rates.Length; l++)
        {
            // What a link adds is taken from all links in proportion, so the level is not fitted a second time.
            var column = columns.AsSpan(l * days, days);
            TensorPrimitives.MultiplyAdd<double>(expected, -exposure[l] / total, column, column);
            TensorPrimitives.Multiply<double>(column, precision, column);
            TensorPrimitives.Multiply(column, PriorDeviation, column);
        }

        var change = Numerics.LeastSquares.BoundedRidge.Solve(columns, target, Bound);
        TensorPrimitives.Multiply(change, PriorDeviation, change);
        TensorPrimitives.Add(change, 1, change);
        TensorPrimitives.Multiply<double>(rates, change, rates);
        TensorPrimitives.Multiply(rates, total / TensorPrimitives.Dot<double>(exposure, change), rates);
    }
}
