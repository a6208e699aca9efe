using System.Runtime.InteropServices;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Worker.Advising;

/// <summary>
/// A feed's recent versions as the store keeps them with each revision's inputs. It includes the revision's own fetch,
/// so one file serves both its replay and the next cycle, whatever retention has removed since.
/// </summary>
internal sealed record VersionsFile(byte[] Bytes)
{
    public const string FileName = "versions";

    /// <summary>Changes with the layout. A file of another format is passed over.</summary>
    private const int Format = 1;

    public static VersionsFile Of(ReportVersions versions, IReadOnlyList<Region> regions)
    {
        const int RoomForId = 32;
        using var bytes = new MemoryStream(regions.Count * ((ReportVersions.Days * sizeof(double)) + RoomForId));
        using var writer = new BinaryWriter(bytes);
        writer.Write(Format);
        writer.Write((int)versions.Counting);
        Write(writer, versions.LastDays.Select(day => day.DayNumber).ToArray());
        foreach (var (region, values) in regions.Zip(versions.Regions))
        {
            writer.Write(region.Id);
            Write(writer, values.Newest);
            Write(writer, values.Earlier);
        }

        return new VersionsFile(bytes.ToArray());
    }

    /// <param name="regions">Today's. One that has been added since has no earlier values.</param>
    public ReportVersions? Read(IReadOnlyList<Region> regions)
    {
        using var reader = new BinaryReader(new MemoryStream(Bytes));
        if (reader.ReadInt32() != Format)
        {
            return null;
        }

        var counting = (Counting)reader.ReadInt32();
        var lastDays = Array.ConvertAll(Read<int>(reader), DateOnly.FromDayNumber);
        var byId = new Dictionary<string, RegionVersions>();
        while (reader.BaseStream.Position < Bytes.Length)
        {
            byId[reader.ReadString()] = new RegionVersions(Read<double>(reader), Read<Superseded>(reader));
        }

        var unknown = new RegionVersions(Series.Unknown(ReportVersions.Days), []);
        return new ReportVersions(
            counting,
            lastDays,
            [.. regions.Select(region => byId.GetValueOrDefault(region.Id, unknown))]
        );
    }

    private static void Write<T>(BinaryWriter writer, T[] values)
        where T : struct
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    private static T[] Read<T>(BinaryReader reader)
        where T : struct
    {
        var values = new T[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
