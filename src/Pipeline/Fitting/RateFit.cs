using System.Numerics.Tensors;
using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Numerics.LeastSquares;

namespace EpiNet.Pipeline.Fitting;

/// <summary>The model's parameters as they would be with no measure in force.</summary>
/// <param name="Rates">Unrestricted.</param>
/// <param name="ReportedRecovery">By region: the rate that reported recoveries and deaths give, if any.</param>
/// <param name="Levels">By region: how sure its level of transmission is.</param>
internal sealed record FittedModel(Rates Rates, IReadOnlyList<double?> ReportedRecovery, IReadOnlyList<TransmissionLevel> Levels);

/// <summary>Hota (14), one region at a time (Remark 3).</summary>
internal static class RateFit
{
    public static FittedModel Fit(InferredHistory history, Network network, AppliedMeasures applied, ModelSettings model)
    {
        var links = network.Links;
        double?[] reported = [.. Enumerable.Range(0, network.RegionCount).Select(i => RecoveryFit.Reported(history, i, model))];
        var recovery = RecoveryRates(reported, model);
        var regressors = Transmission.RegressorsFor(history, links, applied, model.FitDays, model);

        // With no case anywhere, nothing says that the disease grows or shrinks: R is taken as 1, with a wide interval.
        var evidence = Transmission.Against(network.Mixing, history, regressors, int.MaxValue, model.FitDays, model.FitHalfLifeDays, model);
        var levels = Transmission.Pool(evidence, fallback: recovery.Average());

        var contact = new double[links.LinkCount];
        Parallel.For(0, network.RegionCount, i =>
        {
            var incidence = history.Incidence[i];
            var (first, count) = Transmission.Window(incidence, int.MaxValue, model.FitDays, model);
            var (row, columns) = (new double[links.Row(contact, i).Length], regressors.Columns(i, first, count));
            if (model.Fit == FitMethod.Mobility)
            {
                TensorPrimitives.Multiply(links.Row(network.Mixing, i), levels[i].Multiplier, row);
                MobilityFit.Reshape(row, columns, incidence, first, model);
            }
            else if (count > 0)
            {
                row = BoundedLeastSquares.Solve([.. columns.Chunk(count)], [.. Enumerable.Range(first, count).Select(incidence.NewInfections)]);
            }

            row.CopyTo(links.Row(contact, i));
        });

        return new FittedModel(new Rates(links, contact, recovery), reported, levels);
    }

    private static double[] RecoveryRates(double?[] reported, ModelSettings model)
    {
        if (model.InfectiousDays is { } days)
        {
            return [.. reported.Select(_ => 1 / days)];
        }

        var typical = Series.Median(reported.OfType<double>());
        return typical > 0 ? [.. reported.Select(rate => rate ?? typical)] : throw new UnusableDataException(
            $"model.infectious_days is from-recoveries, but no region reported a recovery in the {model.FitDays} days fitted. " +
            "State a number of days instead.");
    }
}
