namespace EpiNet.Pipeline.Model;

/// <summary>The networked SIR model, Hota (3), with optional waning of immunity.</summary>
internal static class Dynamics
{
    private const int MostSubSteps = 1000;

    /// <summary>
    /// One day. It is split into sub-steps when a whole one would leave the simplex, which Hota's Assumption 1 rules
    /// out.
    /// </summary>
    /// <param name="state">The day before.</param>
    /// <param name="rates">With the measures in force already applied.</param>
    /// <param name="waningRate">The share of the recovered who become susceptible again each day.</param>
    /// <param name="scale">By region: a further multiplier on all rates into it.</param>
    public static EpidemicState Step(EpidemicState state, Rates rates, double waningRate = 0, double[]? scale = null)
    {
        var next = SubStep(state, rates, waningRate, scale, 1, out var fastest);
        if (fastest <= 1)
        {
            return next;
        }

        var count = (int)
            Math.Min(
                MostSubSteps,
                Math.Ceiling(
                    Enumerable
                        .Range(0, rates.Links.RegionCount)
                        .Max(i => Math.Max(rates.TotalInto(i) * (scale?[i] ?? 1), rates.Recovery[i]))
                )
            );
        var newInfections = new double[rates.Links.RegionCount];
        next = state;
        for (var part = 0; part < count; part++)
        {
            next = SubStep(next, rates, waningRate, scale, 1.0 / count, out _);
            System.Numerics.Tensors.TensorPrimitives.Add<double>(newInfections, next.NewInfections, newInfections);
        }

        return next with
        {
            NewInfections = newInfections,
        };
    }

    private static EpidemicState SubStep(
        EpidemicState state,
        Rates rates,
        double waningRate,
        double[]? scale,
        double length,
        out double fastest
    )
    {
        var next = EpidemicState.Empty(rates.Links.RegionCount);
        fastest = 0;
        for (var i = 0; i < rates.Links.RegionCount; i++)
        {
            var force = length * (scale?[i] ?? 1) * rates.Links.RowProduct(rates.Contact, i, state.Infected);
            var recovery = length * rates.Recovery[i];
            fastest = Math.Max(fastest, Math.Max(force, recovery));
            next.NewInfections[i] = state.Susceptible[i] * Math.Min(1, force);
            next.Susceptible[i] =
                state.Susceptible[i] - next.NewInfections[i] + (length * waningRate * state.Recovered(i));
            next.Infected[i] = (state.Infected[i] * (1 - Math.Min(1, recovery))) + next.NewInfections[i];
        }

        return next;
    }
}
