using EpiNet.Worker.Writing;
using Spectre.Console;

namespace EpiNet.Worker.Commands;

/// <summary>Shows in a terminal what long work is doing. Short work, and work in a pipe, shows nothing.</summary>
internal static class Spinner
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(200);

    /// <param name="doing">Asked again and again.</param>
    /// <param name="work">It must write nothing to the terminal.</param>
    public static async Task<T> WhileAsync<T>(Func<string> doing, Task<T> work)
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

        string Text() => Markup.Escape(doing());
    }

    public static Task<T> WhileAsync<T>(string doing, Func<T> work) => WhileAsync(() => doing, Task.Run(work));
}
