using EpiNet.Pipeline;
using EpiNet.Pipeline.Options;
using EpiNet.Worker.Writing;
using Spectre.Console;

namespace EpiNet.Worker.Publishing;

/// <summary>The options as a person reads them in a terminal.</summary>
internal static class OptionsTable
{
    private static readonly (string Header, Func<Option, string?> Cell)[] Columns =
    [
        ("Cost", option => $"{option.Cost:0.00}"),
        ("Infections", option => Wording.About(option.Infections)),
        ("Admissions", option => option.Admissions is { } count ? Wording.About(count) : null),
        ("Peak beds", option => option.PeakOccupancy is { } beds ? Wording.About(beds) : null),
        ("Chance over", option => option.ChanceOverCeiling is { } chance ? Wording.Chance(chance) : null),
        ("Regions over", option => option.RegionsOver is { } regions ? $"{regions:N1}" : null),
    ];

    public static void Print(IAnsiConsole console, CycleResult result)
    {
        var shown = Columns.Where(column => column.Cell(result.Options[0]) is not null).ToList();
        var table = new Table().Border(TableBorder.Rounded).AddColumn("Option");
        shown.ForEach(column => table.AddColumn(new TableColumn(column.Header).RightAligned()));
        foreach (var option in result.Options)
        {
            table.AddRow(shown.Select(column => column.Cell(option)!).Prepend(option.Name).Select(Terminal.Cell));
        }

        console.Write(table);
        var chance = result.Options[0].ChanceOverCeiling is null
            ? ""
            : " The chance is that of the region most at risk.";
        console.Profile.Out.Writer.WriteLine(
            $"Over {result.Inputs.Policy.HorizonWeeks} week(s), if only the measures change transmission.{chance}"
        );
    }
}
