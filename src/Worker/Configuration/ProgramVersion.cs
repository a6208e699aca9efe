namespace EpiNet.Worker.Configuration;

/// <summary>The release, without the commit.</summary>
internal static class ProgramVersion
{
    public static string Text { get; } = typeof(ProgramVersion).Assembly.GetName().Version!.ToString(3);
}
