using System.Numerics.Tensors;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Model;

/// <summary>Trips a day from one region to another, by their indices.</summary>
internal readonly record struct Trip(int Origin, int Destination, double Count);

/// <summary>
/// Builds the network from the best evidence at hand: trips, else coordinates, else populations alone.
/// </summary>
internal static class MixingPrior
{
    /// <summary>The share of a traveller's contacts that are made at the destination: a working day.</summary>
    public const double DefaultAwayShare = 0.33;

    private const double MostContactsAway = 0.5;

    /// <summary>
    /// Without trips, this share of people is taken to cross a border each day, as in large regions with commuting
    /// data.
    /// </summary>
    private const double AssumedTravellers = 0.02;

    private const int AssumedNeighbours = 8;

    public static Network Build(
        IReadOnlyList<Region> regions,
        IReadOnlyList<Trip>? trips,
        double awayShare = DefaultAwayShare
    )
    {
        var source =
            trips is not null ? MixingSource.Trips
            : regions.All(region => region.Location is not null) ? MixingSource.Gravity
            : MixingSource.Population;
        var between = (trips ?? AssumedTrips(regions, source))
            .Where(trip => trip.Origin != trip.Destination && trip.Count > 0)
            .ToList();
        var links = LinkPattern.Create(
            regions.Count,
            between
                .Select(trip => (trip.Origin, trip.Destination))
                .Concat(between.Select(trip => (trip.Destination, trip.Origin)))
        );

        var bothWays = new double[links.LinkCount];
        foreach (var (origin, destination, count) in between)
        {
            bothWays[links.Find(origin, destination)] += count;
            bothWays[links.Find(destination, origin)] += count;
        }

        var mixing = new double[links.LinkCount];
        for (var i = 0; i < regions.Count; i++)
        {
            var total = TensorPrimitives.Sum<double>(links.Row(bothWays, i));
            var away = Math.Min(MostContactsAway, awayShare * total / regions[i].Population);
            TensorPrimitives.Multiply(links.Row(bothWays, i), total > 0 ? away / total : 0, links.Row(mixing, i));
            mixing[links.Self(i)] = 1 - away;
        }

        return new Network(regions, links, mixing, trips is null ? null : bothWays, source);
    }

    /// <summary>
    /// Each region sends travellers to the few that draw it most: by population, over distance squared where that is
    /// known.
    /// </summary>
    private static List<Trip> AssumedTrips(IReadOnlyList<Region> regions, MixingSource source)
    {
        var search = new StrongestPulls(regions, byDistance: source == MixingSource.Gravity);
        var trips = new List<Trip>();
        for (var origin = 0; origin < regions.Count; origin++)
        {
            var strongest = search.On(origin, AssumedNeighbours);
            var total = strongest.Sum(destination => destination.Pull);
            foreach (var (destination, pull) in strongest)
            {
                // No destination receives more than the assumed share of its own people from one origin.
                var people = Math.Min(regions[origin].Population * pull / total, regions[destination].Population);
                trips.Add(new Trip(origin, destination, AssumedTravellers * people));
            }
        }

        return trips;
    }
}
