using EpiNet.Pipeline.Numerics.Geometric;

namespace EpiNet.Pipeline.Horizon;

/// <summary>
/// Solves a <see cref="HorizonProblem"/> in rounds. In each, every region improves its own program, and then the
/// courses, their costs and the susceptibles are brought up to date. Where that settles, the conditions for the
/// optimum of the whole network hold, and its duality gap is the sum of the regions'.
/// </summary>
internal sealed class HorizonSolver
{
    /// <summary>A large network is solved less finely.</summary>
    private const int LargeNetwork = 200;

    /// <summary>Each round shrinks a region's gap to this share.</summary>
    private const double Shrink = 0.01;

    private readonly HorizonProblem problem;
    private readonly RegionCourse[] courses;
    private readonly Neighbours neighbours;
    private readonly RegionProgram[] programs;
    private readonly SmallInteriorPoint[] solvers;
    private readonly double[][] importWorth;
    private readonly double[] gaps;
    private readonly double tolerance;
    private readonly int mostRounds;

    private HorizonSolver(HorizonProblem problem)
    {
        this.problem = problem;
        courses = RegionCourse.All(problem);
        neighbours = new Neighbours(problem.Rates, courses);
        (tolerance, mostRounds) = courses.Length < LargeNetwork ? (1e-7, 80) : (1e-4, 25);
        programs =
        [
            .. problem.Regions.Zip(courses, (region, course) =>
                new RegionProgram(problem, region, course, new RegionLimits(region, course))
            ),
        ];
        neighbours.ForEach(i => courses[i].Run(new double[2 * problem.Weeks], depletes: true));
        double[][] steady = [.. programs.Select(program => program.Limits.Steady())];
        neighbours.Run(steady, 1e-2);
        solvers =
        [
            .. programs.Zip(steady, (program, start) =>
                new SmallInteriorPoint(
                    program,
                    [.. start.Select((factor, k) => Math.Max(program.Lower[k], Math.Log(factor)))]
                )
            ),
        ];
        importWorth = [.. courses.Select(_ => new double[problem.Days])];
        gaps = new double[courses.Length];
    }

    public static HorizonSolution Solve(HorizonProblem problem)
    {
        var solver = new HorizonSolver(problem);
        for (var round = 0; round < solver.mostRounds && solver.Round(); round++) { }

        return solver.Certify();
    }

    /// <summary>False if no region had anything left to improve.</summary>
    private bool Round()
    {
        var before = solvers.Sum(solver => solver.Steps);
        neighbours.ForEach(i =>
        {
            programs[i].Refresh(solvers[i].Point);
            solvers[i].Improve(Shrink, tolerance);
        });
        PassCosts();
        neighbours.PassImports();
        return solvers.Sum(solver => solver.Steps) > before;
    }

    private double PassCosts()
    {
        neighbours.ForEach(i =>
        {
            gaps[i] = solvers[i].Gap();
            programs[i].ImportWorth(importWorth[i]);
        });
        neighbours.PassCosts(importWorth, [.. programs.Select(program => program.ExportWorth)]);
        return programs.Sum(program => program.ExportWorth[0]);
    }

    /// <summary>
    /// With the factors and multipliers held, courses and costs settle to those of the whole network.
    /// </summary>
    private HorizonSolution Certify()
    {
        neighbours.Run([.. solvers.Select(solver => Array.ConvertAll(solver.Point, Math.Exp))], tolerance / 10);
        neighbours.ForEach(i => programs[i].Refresh(solvers[i].Point));
        Neighbours.Settle(PassCosts, tolerance / 10);
        var objective = Enumerable
            .Range(0, programs.Length)
            .Sum(i =>
                programs[i].Cost(solvers[i].Point) + (problem.Regions[i].InfectionPrice * programs[i].Limits.Infected())
            );
        double[][] factors = [.. solvers.Select((solver, i) => Factors(solver.Snapped(), i))];
        return new HorizonSolution(
            [.. factors.Select(own => own[..problem.Weeks])],
            [.. factors.Select(own => own[problem.Weeks..])]
        )
        {
            Objective = objective,
            Gap = gaps.Sum() / Math.Max(1, objective),
            Iterations = solvers.Max(solver => solver.Steps),
        };
    }

    /// <summary>A bound comes back to the last digit.</summary>
    private double[] Factors(double[] point, int region) =>
        [
            .. problem
                .Regions[region]
                .Contact.Concat(problem.Regions[region].Travel)
                .Select(
                    (range, k) =>
                        point[k] == programs[region].Upper[k] ? range.Most
                        : point[k] == programs[region].Lower[k] ? range.Least
                        : Math.Exp(point[k])
                ),
        ];
}
