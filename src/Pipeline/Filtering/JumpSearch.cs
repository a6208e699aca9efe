using System.Numerics;

namespace EpiNet.Pipeline.Filtering;

/// <summary>
/// Weighs "reporting changed" against "transmission changed" and "nothing did", after Willsky and Jones. Each kind of jump
/// on each recent day is a hypothesis with a trace. For a size of prior variance v, a score s and an information i, its
/// Bayes factor is exp(s * s * w / 2) * sqrt(w / v), and its size has mean s * w and variance w = v / (1 + v * i).
/// Once some jump is nearly sure, the filter takes the mean and covariance of the mixture, so later reports can still
/// decide between the stories.
/// </summary>
internal sealed class JumpSearch
{
    /// <summary>A jump is looked for in this many days.</summary>
    public const int Days = 21;

    /// <summary>Below this in every exponent, no jump can be nearly sure.</summary>
    private const float LeastExponent = 4;

    /// <summary>A jump that is less likely than this is not worth a record.</summary>
    private const float LeastRecorded = 0.25f;

    private readonly KalmanFilter filter;
    private readonly Smoother? smoother;
    private readonly JumpKind[] kinds;
    private readonly Traces traces;

    /// <summary>By hypothesis, for the block that is being weighed.</summary>
    private readonly Vector<float>[] chances;
    private readonly Vector<float>[] sizes;
    private readonly Vector<float>[] sizeVariances;
    private readonly List<Jump> found = [];

    /// <param name="filter">Before its first day.</param>
    /// <param name="smoother">Its smoother, if the past is wanted. Jumps are recorded only then.</param>
    public JumpSearch(KalmanFilter filter, Smoother? smoother)
    {
        this.filter = filter;
        this.smoother = smoother;
        kinds = filter.Process.Jumps;
        traces = filter.Follow(Days * kinds.Length);
        chances = new Vector<float>[traces.Count];
        sizes = new Vector<float>[traces.Count];
        sizeVariances = new Vector<float>[traces.Count];
    }

    public IReadOnlyList<Jump> Found => found;

    /// <summary>After the day's prediction: its hypotheses take the place of the oldest.</summary>
    /// <param name="day">Today.</param>
    /// <param name="hasRatios">Until other signals are read, a step in the main one's ratio is one in the level.</param>
    public void Begin(int day, bool hasRatios)
    {
        for (var block = 0; block < filter.Blocks; block++)
        {
            for (var kind = 0; kind < kinds.Length; kind++)
            {
                var trace = traces.Restart(block, Slot(day, kind));
                if (kinds[kind].Part is { } part && (hasRatios || part <= Part.Ratio(0)))
                {
                    trace[Part.Level] = part == Part.Reproduction ? filter.Turnover.Block(block)[0] : default;
                    trace[hasRatios || part < Part.Ratio(0) ? part : Part.Level] = Vector<float>.One;
                    trace[Part.Backlog] = new Vector<float>(kinds[kind].IsGradual ? -Process.BacklogKept : 0);
                }
            }
        }
    }

    /// <summary>Before a signal's reports update the filter: they alone may be off.</summary>
    public void Expect(int day, int signal)
    {
        for (var kind = 0; kind < kinds.Length; kind++)
        {
            var isOfReport = kinds[kind].Part is null && kinds[kind].Signal == signal;
            for (var block = 0; isOfReport && block < filter.Blocks; block++)
            {
                traces.Direct.Block(block)[Slot(day, kind)] = Vector<float>.One;
            }
        }
    }

    /// <summary>After the day's reports. Returns what the jumps add to the log likelihood.</summary>
    /// <param name="day">Today.</param>
    /// <param name="isLast">No later reports will come, so every region takes its mixture.</param>
    public double Settle(int day, bool isLast)
    {
        var gained = 0.0;
        for (var block = 0; block < filter.Blocks; block++)
        {
            var largest = Size(block);
            if (!isLast && Vector.LessThanAll(largest, new Vector<float>(LeastExponent)))
            {
                continue;
            }

            var (ofAny, logBayesFactor) = Weigh(largest);
            var isSettled = isLast
                ? Vector<int>.AllBitsSet
                : Vector.GreaterThan(ofAny, new Vector<float>(filter.Process.SettlesAt))
                    & Vector.GreaterThanOrEqual(largest, new Vector<float>(LeastExponent));
            if (isSettled == Vector<int>.Zero)
            {
                continue;
            }

            var mask = Vector.ConditionalSelect(isSettled, Vector<float>.One, Vector<float>.Zero);
            Mix(block, day, mask);
            traces.Keep(block, Vector<float>.One - mask);
            for (var lane = 0; lane < Lanes.Width; lane++)
            {
                gained += mask[lane] * logBayesFactor[lane];
            }
        }

        return gained;
    }

    private int Slot(int day, int kind) => (day % Days * kinds.Length) + kind;

    /// <summary>Finds each hypothesis's size, leaves its exponent in its chance, and returns the largest.</summary>
    private Vector<float> Size(int block)
    {
        var score = traces.Score.Block(block);
        var information = traces.Information.Block(block);
        var largest = Vector<float>.Zero;
        for (var kind = 0; kind < kinds.Length; kind++)
        {
            var prior = new Vector<float>(kinds[kind].Deviation * kinds[kind].Deviation);
            for (var slot = kind; slot < chances.Length; slot += kinds.Length)
            {
                sizeVariances[slot] = prior / (Vector<float>.One + (prior * information[slot]));
                sizes[slot] = score[slot] * sizeVariances[slot];
                chances[slot] = 0.5f * score[slot] * sizes[slot];
                largest = Vector.MaxNative(largest, chances[slot]);
            }
        }

        return largest;
    }

    /// <summary>
    /// Turns the exponents into chances. Only what a Bayes factor has above 1 counts, so a jump that no report hints at
    /// does not widen the interval.
    /// </summary>
    private (Vector<float> OfAny, Vector<float> LogBayesFactor) Weigh(Vector<float> largest)
    {
        var ofNone = Vector.Exp(-largest);
        var total = ofNone;
        for (var slot = 0; slot < chances.Length; slot++)
        {
            var kind = kinds[slot % kinds.Length];
            var factor = Vector.Exp(chances[slot] - largest) * Vector.SquareRoot(sizeVariances[slot]) / kind.Deviation;
            chances[slot] = kind.Chance * Vector.MaxNative(Vector<float>.Zero, factor - ofNone);
            total += chances[slot];
        }

        foreach (ref var chance in chances.AsSpan())
        {
            chance /= total;
        }

        return (Vector<float>.One - (ofNone / total), largest + Vector.Log(total));
    }

    /// <summary>Gives the filter the mean and covariance of the mixture, in the lanes of a mask.</summary>
    private void Mix(int block, int day, Vector<float> mask)
    {
        var parts = filter.Parts;
        Span<Vector<float>> shift = stackalloc Vector<float>[parts];
        Span<Vector<float>> added = stackalloc Vector<float>[parts * parts];
        for (var slot = 0; slot < chances.Length; slot++)
        {
            chances[slot] *= mask;
            var trace = traces.Of(block, slot);
            var square = chances[slot] * (sizeVariances[slot] + (sizes[slot] * sizes[slot]));
            Lanes.AddMultiple(shift, chances[slot] * sizes[slot], trace);
            for (var part = 0; part < parts; part++)
            {
                Lanes.AddMultiple(added[(part * parts)..], square * trace[part], trace);
            }
        }

        Lanes.AddMultiple(filter.Mean.Block(block), Vector<float>.One, shift);
        for (var part = 0; part < parts; part++)
        {
            var row = added.Slice(part * parts, parts);
            Lanes.AddMultiple(row, -shift[part], shift);
            Lanes.AddMultiple(filter.CovarianceRow(block, part), Vector<float>.One, row);
        }

        if (smoother is not null)
        {
            Backdate(smoother, block, day, shift, added);
            Record(block, day, shift[Part.Reproduction]);
        }
    }

    private void Backdate(
        Smoother past,
        int block,
        int today,
        ReadOnlySpan<Vector<float>> shift,
        ReadOnlySpan<Vector<float>> added
    )
    {
        var ofAny = chances.Aggregate(new Vector<float>(float.Epsilon), (sum, chance) => sum + chance);
        var hadCome = Vector<float>.Zero;
        for (var day = Math.Max(0, today - Days + 1); day <= today; day++)
        {
            for (var kind = 0; kind < kinds.Length; kind++)
            {
                hadCome += chances[Slot(day, kind)];
            }

            past.Backdate(block, day, hadCome / ofAny, shift, added);
        }
    }

    private void Record(int block, int today, Vector<float> settled)
    {
        for (var lane = 0; lane < Lanes.Width; lane++)
        {
            var (reporting, transmission) = (default(Numerics.WeightedMean), default(Numerics.WeightedMean));
            var likeliest = (Slot: -1, Chance: 0f);
            for (var slot = 0; slot < chances.Length; slot++)
            {
                var chance = chances[slot][lane];
                var isReporting = kinds[slot % kinds.Length].Signal is not null;
                var onReproduction = sizes[slot][lane] * traces.Of(block, slot)[Part.Reproduction][lane];
                (isReporting ? ref reporting : ref transmission).Add(onReproduction - settled[lane], chance);
                likeliest = isReporting && chance > likeliest.Chance ? (slot, chance) : likeliest;
            }

            if (likeliest.Slot >= 0 && reporting.Weight >= LeastRecorded)
            {
                var (ofDay, kind) = Math.DivRem(likeliest.Slot, kinds.Length);
                found.Add(
                    new Jump(
                        (block * Lanes.Width) + lane,
                        today - ((today - ofDay + Days) % Days),
                        today,
                        kinds[kind].Signal!.Value,
                        sizes[likeliest.Slot][lane],
                        new Story((float)reporting.Weight, (float)reporting.Value),
                        new Story((float)transmission.Weight, transmission.Weight > 0 ? (float)transmission.Value : 0)
                    )
                );
            }
        }
    }
}
