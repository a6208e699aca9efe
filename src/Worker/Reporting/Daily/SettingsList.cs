using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using EpiNet.Pipeline;
using EpiNet.Worker.Configuration;

namespace EpiNet.Worker.Reporting.Daily;

/// <summary>
/// The model's and the policy's settings under their configuration keys. They come from the settings in effect and not
/// from the file, which may hold a secret.
/// </summary>
internal static class SettingsList
{
    public static IEnumerable<(string Key, string Value)> Of(CycleResult result)
    {
        var model = Members(result.Inputs.Model).ToDictionary(member => $"model.{member.Key}", member => member.Value);
        var policy = Members(result.Inputs.Policy)
            .ToDictionary(member => $"policy.{member.Key}", member => member.Value);
        model["model.infectious_days"] ??= "from-recoveries";
        model["model.immunity_days"] ??= "forever";
        model["model.high_risk_share"] ??= "from-cases";
        model["model.test_sensitivity"] = result.Inputs.Model.Accuracy.Sensitivity;
        model["model.test_specificity"] = result.Inputs.Model.Accuracy.Specificity;

        policy["policy.max_growth"] = result.Plan.MaxGrowth;
        return model.Concat(policy).Select(setting => (setting.Key, Show(setting.Value)));
    }

    /// <summary>What can be set. The other properties follow from those.</summary>
    private static List<KeyValuePair<string, object?>> Members(object settings) =>
        [
            .. settings
                .GetType()
                .GetProperties()
                .Where(property => property.CanWrite && !property.IsDefined(typeof(JsonIgnoreAttribute)))
                .Select(property => KeyValuePair.Create(Key(property), property.GetValue(settings))),
        ];

    private static string Key(PropertyInfo property) =>
        property.GetCustomAttribute<JsonPropertyNameAttribute>()?.Name
        ?? JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name);

    private static string Show(object? value) =>
        value switch
        {
            null => "none",
            string text => text,
            bool flag => flag ? "true" : "false",
            Enum choice => Choice.Name(choice),
            DateOnly date => $"{date:O}",
            IFormattable number => number.ToString(format: null, CultureInfo.InvariantCulture),
            IEnumerable list => string.Join("; ", list.Cast<object>().Select(Show).DefaultIfEmpty("none")),
            _ => ShowSection(Members(value)),
        };

    private static string ShowSection(List<KeyValuePair<string, object?>> members) =>
        members is [var only]
            ? Show(only.Value)
            : string.Join(
                ", ",
                members
                    .Where(member => member.Value is not null)
                    .Select(member => $"{member.Key}: {Show(member.Value)}")
            );
}
