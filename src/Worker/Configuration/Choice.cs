using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace EpiNet.Worker.Configuration;

/// <summary>Enumerations as users write and read them: <c>MinCost</c> is <c>min-cost</c>.</summary>
internal static class Choice
{
    public static string Name(Enum value) =>
        value.GetType().GetField(value.ToString())?.GetCustomAttribute<JsonStringEnumMemberNameAttribute>()?.Name
        ?? JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static string Names<T>()
        where T : struct, Enum => string.Join(", ", Enum.GetValues<T>().Select(value => Name(value)));

    public static T? Parse<T>(string text)
        where T : struct, Enum =>
        Enum.GetValues<T>()
            .Where(value => Name(value).Equals(text, StringComparison.OrdinalIgnoreCase))
            .Select(value => (T?)value)
            .FirstOrDefault();
}
