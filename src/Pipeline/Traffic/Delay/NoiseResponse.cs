namespace EpiNet.Pipeline.Traffic.Delay;

/// <summary>Where the disturbances enter Darabi and Siami's delayed network.</summary>
internal enum Noise
{
    /// <summary>Corollary 1.</summary>
    Model,

    /// <summary>Corollary 2.</summary>
    Testing,
}

/// <summary>
/// The steady variance of a mode that decays at rate m: cos(m delay) / (2 m (1 - sin(m delay))) under model noise, and
/// m^2 times that under testing noise. Both are a simple factor times tan(pi/4 + m delay / 2), which is how they are
/// computed.
/// </summary>
internal sealed record NoiseResponse(double Delay, Noise Noise)
{
    /// <summary>The poles kept on each side of the first. The rest hold under 3% of the curvature.</summary>
    private const int Neighbours = 3;

    /// <summary>A mode that decays this fast overshoots and oscillates without end.</summary>
    public double FastestDecay => Math.PI / (2 * Delay);

    public double At(double decay) => Factor(decay) * Math.Tan(Angle(decay));

    /// <summary>(f(a) - f(b)) / (a - b), in a form that stays accurate when they are equal.</summary>
    public double DividedDifference(double a, double b)
    {
        var half = (a - b) * Delay / 2;
        var ofTangent = Delay / 2 * (half == 0 ? 1 : Math.Sin(half) / half) / (Math.Cos(Angle(a)) * Math.Cos(Angle(b)));
        return ((Noise == Noise.Model ? -1 / (2 * a * b) : 0.5) * Math.Tan(Angle(b))) + (Factor(a) * ofTangent);
    }

    /// <summary>
    /// The nearest terms Weight / |m - Pole| of the partial fractions. Each is operator convex, and so the response is.
    /// </summary>
    public IEnumerable<(double Pole, double Weight)> Poles() =>
        Enumerable
            .Range(-Neighbours, Delay > 0 ? (2 * Neighbours) + 1 : 0)
            .Select(k => FastestDecay * (1 + (4 * k)))
            .Select(pole => (pole, (Noise == Noise.Model ? 1 / Math.Abs(pole) : Math.Abs(pole)) / Delay))
            .Concat(Noise == Noise.Model ? [(0.0, 0.5)] : []);

    /// <summary>The paper's approximation (30).</summary>
    public double Approximately(double decay)
    {
        const double C0 = 0.1873;
        const double C1 = -0.01;
        var model =
            (
                (1 / decay)
                + (4 * Delay / Math.PI / ((Math.PI / 2) - (Delay * decay)))
                + (C1 * Delay * Delay * decay)
                + (C0 * Delay)
            ) / 2;
        return Noise == Noise.Model ? model : model * decay * decay;
    }

    private double Factor(double decay) => Noise == Noise.Model ? 1 / (2 * decay) : decay / 2;

    private double Angle(double decay) => (Math.PI / 4) + (decay * Delay / 2);
}
