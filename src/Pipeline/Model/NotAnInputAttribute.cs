namespace EpiNet.Pipeline.Model;

/// <summary>
/// Marks a member that cannot change the advice. Every other member of a cycle's inputs is part of its fingerprint.
/// </summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class NotAnInputAttribute : Attribute;
