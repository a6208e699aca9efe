namespace EpiNet.Worker.Configuration;

/// <summary>A flag, a configuration or a problem file is wrong. The message names the place and the cause.</summary>
internal sealed class UsageException(string message) : Exception(message);
