using System.Numerics;

namespace EpiNet.Pipeline.Filtering;

/// <summary>
/// The errors that unknown quantities leave in a filter's state, for each unit of them. A trace s moves as the state does,
/// s = F s. A report responds to it by g = h' s, and the update takes some of it away, s = s - K g. The report's error is
/// then evidence on the quantity: the score gains g * precision * error, and the information g * g * precision.
/// The smoother, the jumps and the effects of measures are all found this way.
/// </summary>
/// <param name="regions">The filter's.</param>
/// <param name="count">How many quantities.</param>
/// <param name="parts">Of the state.</param>
internal sealed class Traces(int regions, int count, int parts)
{
    private readonly Lanes errors = new(regions, count * parts);

    public int Count => count;

    /// <summary>By trace.</summary>
    public Lanes Score { get; } = new(regions, count);

    /// <summary>By trace.</summary>
    public Lanes Information { get; } = new(regions, count);

    /// <summary>By trace: what it adds to the next report itself, and not through the state.</summary>
    public Lanes Direct { get; } = new(regions, count);

    /// <summary>By trace: the last report's g.</summary>
    public Lanes Response { get; } = new(regions, count);

    public ref float this[int region, int trace, int part] => ref errors[region, (trace * parts) + part];

    /// <summary>By part.</summary>
    public Span<Vector<float>> Of(int block, int trace) => errors.Block(block).Slice(trace * parts, parts);

    /// <summary>Empties a trace, and returns it.</summary>
    public Span<Vector<float>> Restart(int block, int trace)
    {
        Score.Block(block)[trace] = Information.Block(block)[trace] = Vector<float>.Zero;
        Of(block, trace).Clear();
        return Of(block, trace);
    }

    /// <summary>Empties every trace in the lanes that a mask of 1s and 0s does not keep.</summary>
    public void Keep(int block, Vector<float> mask)
    {
        foreach (var lanes in (ReadOnlySpan<Lanes>)[errors, Score, Information])
        {
            foreach (ref var value in lanes.Block(block))
            {
                value *= mask;
            }
        }
    }

    public void Scale(int region, int part, float by)
    {
        for (var trace = 0; trace < count; trace++)
        {
            this[region, trace, part] *= by;
        }
    }

    public void Predict(int block, in Transition transition)
    {
        for (var rest = errors.Block(block); !rest.IsEmpty; rest = rest[parts..])
        {
            transition.Apply(rest[..parts]);
        }
    }

    public void Update(
        int block,
        ReadOnlySpan<Vector<float>> loading,
        ReadOnlySpan<Vector<float>> gain,
        Vector<float> precision,
        Vector<float> error
    )
    {
        var all = errors.Block(block);
        var score = Score.Block(block);
        var information = Information.Block(block);
        var direct = Direct.Block(block);
        var responses = Response.Block(block);
        var hasReport = precision != Vector<float>.Zero;
        for (var trace = 0; hasReport && trace < count; trace++)
        {
            var own = all.Slice(trace * parts, parts);
            var response = responses[trace] = direct[trace] + Lanes.Dot(loading, own);
            Lanes.AddMultiple(own, -response, gain);
            score[trace] += response * precision * error;
            information[trace] += response * precision * response;
        }

        direct.Clear();
    }
}
