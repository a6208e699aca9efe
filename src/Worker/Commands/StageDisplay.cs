namespace EpiNet.Worker.Commands;

/// <summary>Shows in a terminal which stage a long cycle has reached.</summary>
internal sealed class StageDisplay
{
    /// <summary>What is done after each stage of the run record has finished.</summary>
    private static readonly (string After, string Doing)[] Stages =
    [
        ("restore", "Fetching the sources"),
        ("queue", "Reading and repairing the feeds"),
        ("read", "Estimating, forecasting and planning"),
        ("model", "Writing the files"),
        ("write", "Storing them"),
    ];

    private volatile int current;

    /// <summary>May be called from any thread.</summary>
    public void Finished(string stage) =>
        current = Math.Max(current, Array.FindIndex(Stages, known => known.After == stage));

    public Task<T> WhileAsync<T>(Task<T> work) => Spinner.WhileAsync(Text, work);

    private string Text() => $"Step {current + 1} of {Stages.Length}: {Stages[current].Doing}";
}
