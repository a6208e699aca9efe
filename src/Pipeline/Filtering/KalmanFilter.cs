using System.Numerics;

namespace EpiNet.Pipeline.Filtering;

/// <summary>
/// One Kalman filter for each region, all stepped together. The caller fills in a step's inputs, then takes the step.
/// </summary>
internal sealed class KalmanFilter
{
    /// <summary>With fewer traces than this in all blocks, a step is over before a second core could help.</summary>
    private const int TracesForCores = 10_000;

    private readonly Process ofMean;
    private readonly Lanes covariance;

    /// <summary>The covariance of each part with the logarithm of the expected report.</summary>
    private readonly Lanes withReport;
    private readonly List<Traces> followers = [];

    public KalmanFilter(int regions, Process process)
    {
        Regions = regions;
        Process = process;
        ofMean = process with { SameDayResponse = 0 };
        covariance = new Lanes(regions, Parts * Parts);
        withReport = new Lanes(regions, Parts);
        Mean = new Lanes(regions, Parts);
        Noise = new Lanes(regions, Parts);
        Loading = new Lanes(regions, Parts);
        LevelKept = new Lanes(regions);
        Turnover = new Lanes(regions);
        ReportVariance = new Lanes(regions);
        Precision = new Lanes(regions);
        Error = new Lanes(regions);
        for (var region = 0; region < regions; region++)
        {
            for (var part = 0; part < Part.Ratio(0); part++)
            {
                Noise[region, part] = process.Noise[part];
            }
        }
    }

    public int Regions { get; }

    public Process Process { get; }

    public int Parts => Process.Parts;

    public int Blocks => Lanes.BlocksOf(Regions);

    /// <summary>By part. The level's is a correction, which the caller takes out and applies to the infections.</summary>
    public Lanes Mean { get; }

    /// <summary>For <see cref="PredictCovariance"/>, by part: the variance that it gains. The ratios' is 0 at first.</summary>
    public Lanes Noise { get; }

    /// <summary>For <see cref="PredictCovariance"/>, as in <see cref="Transition"/>.</summary>
    public Lanes LevelKept { get; }

    /// <inheritdoc cref="LevelKept"/>
    public Lanes Turnover { get; }

    /// <summary>For <see cref="Foresee"/>, by part: how the logarithm of the expected report depends on it.</summary>
    public Lanes Loading { get; }

    /// <summary>From <see cref="Foresee"/>: the variance of that logarithm.</summary>
    public Lanes ReportVariance { get; }

    /// <summary>For <see cref="Update"/>, as in <see cref="Innovation"/>. 0 for a region without a report.</summary>
    public Lanes Precision { get; }

    /// <inheritdoc cref="Precision"/>
    public Lanes Error { get; }

    public ref float Covariance(int region, int row, int column) => ref covariance[region, (row * Parts) + column];

    public float Variance(int region, int part) => Covariance(region, part, part);

    public Span<Vector<float>> CovarianceRow(int block, int part) => covariance.Block(block).Slice(part * Parts, Parts);

    /// <summary>New traces, which every later step carries along.</summary>
    public Traces Follow(int count)
    {
        followers.Add(new Traces(Regions, count, Parts));
        return followers[^1];
    }

    /// <summary>Moves every mean but the level's, which the epidemic model moves.</summary>
    public void PredictMean()
    {
        var transition = new Transition(ofMean, Vector<float>.Zero, Vector<float>.Zero);
        for (var block = 0; block < Blocks; block++)
        {
            transition.Apply(Mean.Block(block));
        }
    }

    /// <summary>P = F P F' + Q.</summary>
    public void PredictCovariance() => ForEachBlock(PredictCovariance);

    /// <summary>Finds h' P h for the loading h.</summary>
    public void Foresee()
    {
        var least = new Vector<float>(1e-9f);
        for (var block = 0; block < Blocks; block++)
        {
            var loading = Loading.Block(block);
            var product = withReport.Block(block);
            for (var part = 0; part < product.Length; part++)
            {
                product[part] = Lanes.Dot(CovarianceRow(block, part), loading);
            }

            ReportVariance.Block(block)[0] = Vector.MaxNative(least, Lanes.Dot(product, loading));
        }

        Precision.Clear();
        Error.Clear();
    }

    /// <summary>With the gain K = P h * precision: the mean gains K * error, and P loses K h' P.</summary>
    public void Update() => ForEachBlock(Update);

    /// <summary>Multiplies one part's standard deviation.</summary>
    public void ScaleDeviation(int region, int part, float by)
    {
        for (var other = 0; other < Parts; other++)
        {
            Covariance(region, part, other) *= by;
            Covariance(region, other, part) *= by;
        }

        followers.ForEach(traces => traces.Scale(region, part, by));
    }

    /// <summary>Takes a part's mean and variance to be 0.</summary>
    public void SetKnown(int region, int part)
    {
        Mean[region, part] = 0;
        ScaleDeviation(region, part, 0);
    }

    /// <summary>The correction to the logarithm of a region's level since it was last taken.</summary>
    public float TakeLevel(int region)
    {
        var correction = Mean[region, Part.Level];
        Mean[region, Part.Level] = 0;
        return correction;
    }

    private void ForEachBlock(Action<int> step)
    {
        if (Blocks * followers.Sum(traces => traces.Count) >= TracesForCores)
        {
            Parallel.For(0, Blocks, step);
            return;
        }

        for (var block = 0; block < Blocks; block++)
        {
            step(block);
        }
    }

    private void PredictCovariance(int block)
    {
        var parts = Parts;
        var transition = new Transition(Process, LevelKept.Block(block)[0], Turnover.Block(block)[0]);
        var matrix = covariance.Block(block);
        for (var side = 0; side < 2; side++)
        {
            for (var row = 0; row < parts; row++)
            {
                transition.Apply(matrix.Slice(row * parts, parts));
            }

            Transpose(matrix, parts, keepsSymmetric: side == 1);
        }

        var noise = Noise.Block(block);
        for (var part = 0; part < parts; part++)
        {
            matrix[(part * parts) + part] += noise[part];
        }

        foreach (var traces in followers)
        {
            traces.Predict(block, transition);
        }
    }

    private void Update(int block)
    {
        Span<Vector<float>> gain = stackalloc Vector<float>[Parts];
        var (precision, error) = (Precision.Block(block)[0], Error.Block(block)[0]);
        var product = withReport.Block(block);
        for (var part = 0; part < gain.Length; part++)
        {
            gain[part] = precision * product[part];
            Lanes.AddMultiple(CovarianceRow(block, part), -gain[part], product);
        }

        Lanes.AddMultiple(Mean.Block(block), error, gain);
        foreach (var traces in followers)
        {
            traces.Update(block, Loading.Block(block), gain, precision, error);
        }
    }

    /// <summary>Rounding would otherwise let the two triangles drift apart.</summary>
    private static void Transpose(Span<Vector<float>> matrix, int parts, bool keepsSymmetric)
    {
        for (var row = 1; row < parts; row++)
        {
            for (var column = 0; column < row; column++)
            {
                ref var lower = ref matrix[(row * parts) + column];
                ref var upper = ref matrix[(column * parts) + row];
                (lower, upper) = keepsSymmetric ? (lower, lower) : (upper, lower);
            }
        }
    }
}
