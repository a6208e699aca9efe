using EpiNet.Worker.Writing;
using Spectre.Console;

namespace EpiNet.Worker.Commands;

/// <summary>
/// Shows in a terminal which stage a long cycle has reached. A short one, or one in a pipe, shows nothing.
/// </summary>
internal sealed class StageDisplay
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(200);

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

    public async Task<T> WhileAsync<T>(Task<T> work)
    {
        if (!Console.IsErrorRedirected && await Task.WhenAny(work, Task.Delay(Patience)) != work)
        {
            await Terminal
                .Error.Status()
                .StartAsync(Text(), async status =>
                {
                    while (await Task.WhenAny(work, Task.Delay(Refresh)) != work)
                    {
                        status.Status(Text());
                    }
                });
        }

        return await work;
    }

    private string Text() => $"Step {current + 1} of {Stages.Length}: {Stages[current].Doing}";
}
