using EpiNet.Pipeline.Model;

namespace EpiNet.Worker.Writing;

/// <summary>What a warning asks of its reader, the most pressing first.</summary>
internal enum Demand
{
    Check,
    Weigh,
    PassOn,
    Remember,
}

/// <summary>Warnings that ask the same of their reader.</summary>
internal sealed record WarningGroup(Demand Demand, IReadOnlyList<Warning> Warnings)
{
    public string Title =>
        Demand switch
        {
            Demand.Check => "Check before you act",
            Demand.Weigh => "Weigh in your decision",
            Demand.PassOn => "Pass on to whoever keeps the data",
            _ => "Keep in mind: what was assumed",
        };

    /// <summary>The most pressing first, and none empty.</summary>
    public static List<WarningGroup> Of(IEnumerable<Warning> warnings) =>
        [
            .. warnings
                .GroupBy(DemandOf)
                .OrderBy(group => group.Key)
                .Select(group => new WarningGroup(group.Key, [.. group])),
        ];

    private static Demand DemandOf(Warning warning) =>
        warning switch
        {
            { Degrades: true } => Demand.Check,
            { Topic: Topic.Plan or Topic.Forecast } => Demand.Weigh,
            { Topic: Topic.Data } => Demand.PassOn,
            _ => Demand.Remember,
        };
}
