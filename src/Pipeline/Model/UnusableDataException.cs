namespace EpiNet.Pipeline.Model;

/// <summary>
/// The data cannot support a result. The message is for the operator: it names the place, the cause and, if there is
/// one, the fix.
/// </summary>
internal class UnusableDataException(string message, Exception? cause = null) : Exception(message, cause);
