using System.Numerics.Tensors;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Horizon;

/// <summary>Passes the regions' courses along the links, and their costs back.</summary>
internal sealed class Neighbours(Rates rates, IReadOnlyList<RegionCourse> courses)
{
    /// <summary>A sweep is exact for one more day of the horizon, and in practice for many.</summary>
    private const int MostSweeps = 60;

    /// <summary>In regions. Fewer are not worth a second core.</summary>
    private const int WorthThreads = 100;

    private readonly ParallelOptions threads = new()
    {
        MaxDegreeOfParallelism = courses.Count < WorthThreads ? 1 : Environment.ProcessorCount,
    };

    /// <summary>By region: the links out of it that carry anything.</summary>
    private readonly ILookup<int, int> outward = Enumerable
        .Range(0, rates.Links.LinkCount)
        .Where(link => !rates.Links.IsSelf(link) && rates.Contact[link] > 0)
        .ToLookup(link => rates.Links.From[link]);

    /// <summary>Repeats a sweep until the sum that it returns no longer moves.</summary>
    public static void Settle(Func<double> sweep, double tolerance)
    {
        var before = double.NaN;
        for (var done = 0; done < MostSweeps; done++)
        {
            var sum = sweep();
            if (Math.Abs(sum - before) <= tolerance * Math.Abs(sum))
            {
                return;
            }

            before = sum;
        }
    }

    public void ForEach(Action<int> region) => Parallel.For(0, courses.Count, threads, region);

    /// <summary>Runs all regions together under these factors.</summary>
    public void Run(IReadOnlyList<double[]> factors, double tolerance) =>
        Settle(
            () =>
            {
                ForEach(i => courses[i].Run(factors[i], depletes: true));
                PassImports();
                return courses.Sum(course => course.Imports[^1]);
            },
            tolerance
        );

    /// <summary>Sets each region's imports from the others' last runs.</summary>
    public void PassImports() =>
        ForEach(i =>
        {
            var links = rates.Links;
            var imports = courses[i].Imports;
            Array.Clear(imports);
            for (var link = links.RowStart[i]; link < links.RowStart[i + 1]; link++)
            {
                var rate = links.IsSelf(link) ? 0 : rates.Contact[link];
                TensorPrimitives.MultiplyAdd<double>(courses[links.From[link]].Infectious, rate, imports, imports);
            }
        });

    /// <param name="importWorth">By region, then day: what a unit of imports costs it.</param>
    /// <param name="exportWorth">
    /// By region, then day. Set to what a unit of its infectious share costs the others.
    /// </param>
    public void PassCosts(IReadOnlyList<double[]> importWorth, IReadOnlyList<double[]> exportWorth) =>
        ForEach(i =>
        {
            Array.Clear(exportWorth[i]);
            foreach (var link in outward[i])
            {
                TensorPrimitives.MultiplyAdd<double>(
                    importWorth[rates.Links.To[link]],
                    rates.Contact[link],
                    exportWorth[i],
                    exportWorth[i]
                );
            }
        });
}
