namespace EpiNet.EndToEnd.Tests;

public sealed class BacktestTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public async Task A_backtest_scores_its_own_file_as_it_scores_itself()
    {
        string[] command =
        [
            "backtest",
            "--config",
            SmallOutbreak.Write(scratch, days: 70),
            "--from",
            "2021-01-30",
            "--to",
            "2021-02-06",
            "--every",
            "3",
        ];
        Assert.Contains("3 origins from 2021-01-30 to 2021-02-05", await EpiNetProcess.SucceedAsync(scratch, command));
        Assert.Equal(3 * 4 * 4 * 23, PublishedFolder.ReadCsv(scratch["out/forecast.csv"]).Count);

        await EpiNetProcess.SucceedAsync(scratch, [.. command, "--against", "out/forecast.csv", "--out", "again"]);
        var pooled = PublishedFolder
            .ReadCsv(scratch["again/scores.csv"])
            .Where(row => (row["location"], row["horizon"]) == ("", "1-2"))
            .ToDictionary(row => row["model"], row => row.Number("relative_wis"));
        Assert.Equal(1, pooled["baseline"]);
        Assert.InRange(pooled["epinet"], 0, 0.8);
        Assert.Equal(pooled["epinet"], pooled["against"], 1e-4);
    }

    [Theory]
    [InlineData("2021-02-06", "--every", "0", "--every")]
    [InlineData("2021-01-06", "--every", "7", "is before --from")]
    [InlineData("2021-02-06", "--against", "absent.csv", "'absent.csv' is not a file")]
    public async Task Bad_flags_are_bad_usage(string to, string flag, string value, string message)
    {
        var (status, _, error) = await EpiNetProcess.RunAsync(
            scratch,
            "backtest",
            "--config",
            SmallOutbreak.Write(scratch),
            "--from",
            "2021-01-30",
            "--to",
            to,
            flag,
            value
        );
        Assert.Equal(2, status);
        Assert.Contains(message, error);
    }

    public void Dispose() => scratch.Dispose();
}
