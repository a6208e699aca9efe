using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using EpiNet.Ingest;
using EpiNet.Pipeline;
using EpiNet.Worker.Configuration;

namespace EpiNet.Worker.Running;

/// <summary>
/// A hash of what a cycle depends on, taken after reading and repair. A feed that has gained days after the as-of date,
/// or a configuration that has gained a comment, is the same input.
/// </summary>
internal static class InputFingerprint
{
    public static string Of(Jurisdiction jurisdiction, Dataset data, CycleInputs inputs)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Text(ProgramVersion.Text);
        Text(JsonSerializer.Serialize(new { jurisdiction.Synthetic, jurisdiction.Model, jurisdiction.Policy, data.Observations.FirstDay }));
        Text($"{data.Network.Source} {data.Applied is null}");
        foreach (var item in data.Network.Regions.Concat<object>(data.Findings).Concat(data.Warnings))
        {
            Text($"{item}");
        }

        hash.AppendData(MemoryMarshal.AsBytes<int>(data.Network.Links.From));
        Numbers(data.Network.Mixing);
        Numbers(data.Network.Trips);
        foreach (var counts in data.Observations.Regions)
        {
            Numbers([.. counts.Tests, .. counts.Confirmed, .. counts.Removed, counts.EarlierConfirmed, counts.EarlierRemoved]);
            Numbers([.. counts.HighRiskTests ?? [], .. counts.HighRiskConfirmed ?? []]);
        }

        if (data.Observations.Survey is { } survey)
        {
            Numbers([survey.Date.DayNumber, survey.Total ?? -1, .. survey.EverInfected]);
        }

        // Earlier advice is an input only where it can change the plan.
        Text(jurisdiction.Policy.UsesEarlierAdvice ? JsonSerializer.Serialize(inputs.Earlier) : "");

        foreach (var row in data.Applied?.Rows ?? [])
        {
            Numbers([row.Date.DayNumber, row.From ?? -1, row.To, row.Factor, row.RecoveryRate ?? -1]);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());

        void Text(string text) => hash.AppendData(Encoding.UTF8.GetBytes(text + "\n"));
        void Numbers(ReadOnlySpan<double> values) => hash.AppendData(MemoryMarshal.AsBytes(values));
    }
}
