using System.Numerics.Tensors;
using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Numerics.LeastSquares;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Fitting;

/// <summary>The model's parameters as they would be with no measure in force.</summary>
/// <param name="Rates">Unrestricted.</param>
/// <param name="ReportedRecovery">By region: the rate that reported recoveries and deaths give, if any.</param>
/// <param name="Levels">By region: how sure its level of transmission is.</param>
internal sealed record FittedModel(
    Rates Rates,
    IReadOnlyList<double?> ReportedRecovery,
    IReadOnlyList<TransmissionLevel> Levels
);

/// <summary>Hota (14), one region at a time (Remark 3).</summary>
internal static class RateFit
{
    /// <param name="history">What the reports show.</param>
    /// <param name="network">The mixing prior.</param>
    /// <param name="applied">The measures that were in force.</param>
    /// <param name="model">How to fit.</param>
    /// <param name="recoveryBoost">The most by which measures can have raised a recovery rate.</param>
    public static FittedModel Fit(
        InferredHistory history,
        Network network,
        AppliedMeasures applied,
        ModelSettings model,
        double recoveryBoost = 0
    )
    {
        var links = network.Links;
        double?[] reported =
        [
            .. Enumerable
                .Range(0, network.RegionCount)
                .Select(i => RecoveryFit.Reported(history, i, int.MaxValue, model)),
        ];
        var recovery = RecoveryRates(reported, model);
        if (model.InfectiousDays is null)
        {
            recovery = RecoveryFit.WithoutMeasures(recovery, history, applied, recoveryBoost, model);
        }

        var regressors = Transmission.RegressorsFor(history, links, applied, LevelFit.DaysUsed(model), model);

        // With no case anywhere, nothing says that the disease grows or shrinks: R is taken as 1, with a wide interval.
        var levels = LevelFit.Fit(network.Mixing, history, regressors, fallback: recovery.Average(), model);

        var contact = new double[links.LinkCount];
        Parallel.For(0, network.RegionCount, i =>
        {
            var incidence = history.Incidence[i];
            var (first, count) = Transmission.Window(incidence, int.MaxValue, model.FitDays, model);
            var row = new double[links.Row(contact, i).Length];
            var columns = regressors.Columns(i, first, count);
            if (model.Fit == FitMethod.Mobility)
            {
                TensorPrimitives.Multiply(links.Row(network.Mixing, i), levels[i].Multiplier, row);
                MobilityFit.Reshape(row, columns, incidence, first, model);
            }
            else if (count > 0)
            {
                row = BoundedLeastSquares.Solve(
                    [.. columns.Chunk(count)],
                    [.. Enumerable.Range(first, count).Select(incidence.NewInfections)]
                );
            }

            row.CopyTo(links.Row(contact, i));
        });

        return new FittedModel(
            new Rates(links, contact, recovery) { Generation = model.Generation() },
            reported,
            levels
        );
    }

    private static double[] RecoveryRates(double?[] reported, ModelSettings model)
    {
        if (model.InfectiousDays is { } days)
        {
            return [.. reported.Select(_ => 1 / days)];
        }

        var typical = Series.Median(reported.OfType<double>());
        return typical > 0
            ? [.. reported.Select(rate => rate ?? typical)]
            : throw new UnusableDataException(
                "model.infectious_days is from-recoveries, "
                    + $"but no region reported a recovery in the {model.FitDays} days fitted. "
                    + "State a number of days instead."
            );
    }
}
