using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace EpiNet.Worker.Configuration;

/// <summary>Enumerations as users write and read them: <c>MinCost</c> is <c>min-cost</c>.</summary>
internal static class Choice
{
    public static string Name<T>(T value)
        where T : struct, Enum =>
        typeof(T).GetField(value.ToString())?.GetCustomAttribute<JsonStringEnumMemberNameAttribute>()?.Name
        ?? JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static string Names<T>()
        where T : struct, Enum => string.Join(", ", Enum.GetValues<T>().Select(Name));

    public static T? Parse<T>(string text)
        where T : struct, Enum =>
        Enum.GetValues<T>()
            .Where(value => Name(value).Equals(text, StringComparison.OrdinalIgnoreCase))
            .Select(value => (T?)value)
            .FirstOrDefault();
}
