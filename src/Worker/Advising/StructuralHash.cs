using System.Collections;
using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using EpiNet.Pipeline.Model;

namespace EpiNet.Worker.Advising;

/// <summary>
/// Hashes objects by every field that they hold, so that a new field is counted without anyone listing it.
/// </summary>
internal sealed class StructuralHash : IDisposable
{
    private static readonly ConcurrentDictionary<Type, FieldInfo[]> FieldsByType = new();

    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    /// <summary>SHA-256, in hexadecimal. Fields marked <see cref="NotAnInputAttribute"/> are left out.</summary>
    public static string Of(params object[] values)
    {
        using var hasher = new StructuralHash();
        foreach (var value in values)
        {
            hasher.Add(value);
        }

        return Convert.ToHexStringLower(hasher.hash.GetHashAndReset());
    }

    public void Dispose() => hash.Dispose();

    private static FieldInfo[] FieldsOf(Type type)
    {
        const BindingFlags Own =
            BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        var own = type.GetFields(Own)
            .Where(field => !field.IsDefined(typeof(NotAnInputAttribute)))
            .OrderBy(field => field.Name, StringComparer.Ordinal);
        return type.BaseType is { } parent ? [.. FieldsOf(parent), .. own] : [.. own];
    }

    private void Add(object? value)
    {
        AddBytes<bool>([value is null]);
        switch (value)
        {
            case null:
                break;
            case double number:
                AddBytes<double>([number]);
                break;
            case double[] numbers:
                AddBytes<double>(numbers);
                break;
            case int[] indices:
                AddBytes<int>(indices);
                break;
            case Superseded[] changes:
                AddBytes<Superseded>(changes);
                break;
            case IConvertible simple:
                AddBytes<char>(simple.ToString(CultureInfo.InvariantCulture));
                break;
            case IEnumerable items:
                AddItems(items);
                break;
            case Delegate:
                throw new ArgumentException("A function has no content to hash.", nameof(value));
            default:
                foreach (var field in FieldsByType.GetOrAdd(value.GetType(), FieldsOf))
                {
                    Add(field.GetValue(value));
                }

                break;
        }
    }

    private void AddItems(IEnumerable items)
    {
        foreach (var item in items)
        {
            Add(item);
        }

        // Marks the end, so that an item cannot pass from one list to the next unnoticed.
        AddBytes<byte>([]);
    }

    private void AddBytes<T>(ReadOnlySpan<T> values)
        where T : struct
    {
        hash.AppendData(MemoryMarshal.AsBytes<int>([values.Length]));
        hash.AppendData(MemoryMarshal.AsBytes(values));
    }
}
