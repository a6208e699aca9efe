using EpiNet.Worker.Writing;
using Spectre.Console;

namespace EpiNet.Worker.Backtesting;

/// <summary><c>scores.csv</c>, and its pooled rows for a terminal.</summary>
internal static class ScoresTable
{
    public static void Write(IEnumerable<ScoreRow> rows, string folder)
    {
        using var csv = new CsvFile(
            Path.Combine(folder, "scores.csv"),
            "model,location,horizon,forecasts,wis,baseline_wis,relative_wis,coverage_50,coverage_90,bias"
        );
        foreach (var (model, location, horizon, skill) in rows)
        {
            csv.Add(model)
                .Add(location)
                .Add(horizon)
                .Add(skill.Forecasts)
                .Add(skill.Score)
                .Add(skill.BaselineScore)
                .Add(skill.Relative)
                .Add(skill.Coverage50)
                .Add(skill.Coverage90)
                .Add(skill.Bias)
                .End();
        }
    }

    public static void Print(IAnsiConsole console, Backtest backtest, IEnumerable<ScoreRow> rows, string folder)
    {
        var forecasts = backtest.Forecasts;
        Say(
            $"{backtest.Name}: {forecasts.Count:N0} {(forecasts.Count == 1 ? "origin" : "origins")} "
                + $"from {forecasts[0].Origin:O} to {forecasts[^1].Origin:O}."
        );
        var table = new Table().Border(TableBorder.Rounded).AddColumn("Model");
        Array.ForEach(["Weeks", "Forecasts", "Score", "In 50%", "In 90%", "Bias"], header =>
            table.AddColumn(new TableColumn(header).RightAligned())
        );
        foreach (var (model, _, horizon, skill) in rows.Where(row => row.Location is null && row.Model != "baseline"))
        {
            string[] cells =
            [
                model switch
                {
                    "against" => Path.GetFileName(backtest.Against!.File),
                    "epinet" => "EpiNet",
                    _ => "EpiNet, same targets",
                },
                horizon,
                $"{skill.Forecasts:N0}",
                $"{skill.Relative:0.000}",
                $"{skill.Coverage50:0.000}",
                $"{skill.Coverage90:0.000}",
                $"{skill.Bias:+0.00;-0.00;0.00}",
            ];
            table.AddRow(cells.Select(Terminal.Cell));
        }

        if (table.Rows.Count > 0)
        {
            console.Write(table);
            Say(
                "Score: the weighted interval score over that of \"same as last week\". "
                    + "Below 1 is better. Bias: above 0 is too high."
            );
        }

        foreach (var note in backtest.Notes)
        {
            Say($"Note: {note}");
        }

        Say($"Files: {folder}");

        void Say(string line) => console.Profile.Out.Writer.WriteLine(Terminal.Plain(line));
    }
}
