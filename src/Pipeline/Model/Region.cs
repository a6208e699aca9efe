using System.Numerics;

namespace EpiNet.Pipeline.Model;

/// <summary>A place with its own counts and its own measures.</summary>
internal sealed record Region(string Id, double Population, string? Name = null, Coordinates? Location = null);

/// <summary>In degrees.</summary>
internal readonly record struct Coordinates(double Latitude, double Longitude)
{
    private const double EarthRadiusKilometres = 6371;

    /// <summary>In kilometres from the centre of the Earth.</summary>
    public Vector3 InSpace()
    {
        var (up, level) = Math.SinCos(double.DegreesToRadians(Latitude));
        var (east, ahead) = Math.SinCos(double.DegreesToRadians(Longitude));
        return (float)EarthRadiusKilometres * new Vector3((float)(level * ahead), (float)(level * east), (float)up);
    }

    /// <summary>Along the great circle.</summary>
    public double KilometresTo(Coordinates other)
    {
        var here = double.DegreesToRadians(Latitude);
        var there = double.DegreesToRadians(other.Latitude);
        var north = Math.Sin((there - here) / 2);
        var east = Math.Sin(double.DegreesToRadians(other.Longitude - Longitude) / 2);
        return 2
            * EarthRadiusKilometres
            * Math.Asin(Math.Min(1, Math.Sqrt((north * north) + (Math.Cos(here) * Math.Cos(there) * east * east))));
    }
}
