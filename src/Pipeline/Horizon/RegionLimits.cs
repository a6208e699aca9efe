using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Horizon;

/// <summary>
/// One region's limits on its load and then on its R. One that its strictest measures cannot meet gives way to what
/// they reach, so that it neither stops the plan nor loosens the other limits.
/// </summary>
internal sealed class RegionLimits
{
    /// <summary>What is allowed above the least that can be reached. It leaves a solver an interior.</summary>
    private const double LoadRoom = 1.005;
    private const double ReproductionRoom = 1.0005;

    /// <summary>Keeps the logarithm finite where nobody is infected.</summary>
    private const double Trace = 1e-12;

    private readonly HorizonRegion region;
    private readonly RegionCourse course;
    private readonly double[] most;

    public RegionLimits(HorizonRegion region, RegionCourse course)
    {
        this.region = region;
        this.course = course;
        Days = [.. region.Limits.Select(limit => limit.Day)];
        Weeks = [.. Enumerable.Range(0, course.Weeks).Where(week => double.IsFinite(region.MostReproduction[week]))];
        most = new double[Days.Length + Weeks.Length];
    }

    /// <summary>Of the limits on the load.</summary>
    public int[] Days { get; }

    /// <summary>Of the limits on R.</summary>
    public int[] Weeks { get; }

    public int Count => most.Length;

    /// <summary>The mildest factors that keep today's R at most 1, as far as the ranges allow.</summary>
    public double[] Steady()
    {
        var reproduction = course.ReproductionPerRate(0) * (course.OwnRate + course.TravelRate);
        return
        [
            .. region
                .Contact.Concat(region.Travel)
                .Select(range => Math.Clamp(1 / reproduction, range.Least, range.Most)),
        ];
    }

    /// <summary>Sets the limits for the neighbours' present courses. It runs this region's.</summary>
    public void Relax(double[] strictest, bool depletes)
    {
        course.Run(strictest, depletes);
        for (var c = 0; c < Count; c++)
        {
            most[c] =
                c < Days.Length
                    ? Math.Max(region.Limits[c].Most, LoadRoom * Value(c, strictest))
                    : Math.Max(region.MostReproduction[Weeks[c - Days.Length]], ReproductionRoom * Value(c, strictest));
        }

        if (region.Limits.All(limit => limit.IsDue))
        {
            return;
        }

        var steady = Steady();
        course.Run(steady, depletes);
        for (var c = 0; c < Days.Length; c++)
        {
            most[c] = region.Limits[c].IsDue ? most[c] : Math.Max(most[c], Value(c, steady));
        }
    }

    /// <summary>What a limit is on, in the last run of the course.</summary>
    public double Value(int limit, double[] factors) =>
        Trace
        + (
            limit < Days.Length
                ? region.Load!.At(Days[limit], course.Infections)
                : course.Reproduction(factors, Weeks[limit - Days.Length])
        );

    public double Most(int limit) => most[limit];

    /// <summary>Whether the last run of the course keeps them all.</summary>
    public bool AreKept(double[] factors)
    {
        for (var c = Count - 1; c >= 0; c--)
        {
            if (Value(c, factors) > most[c])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The share infected during the weeks, in the last run of the course.</summary>
    public double Infected() =>
        System.Numerics.Tensors.TensorPrimitives.Sum<double>(course.Infections.AsSpan(0, Week.Days * course.Weeks));
}
