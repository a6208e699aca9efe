using System.Numerics.Tensors;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Horizon;

/// <summary>
/// <see cref="Dynamics"/> for one region, given what its neighbours do. Factors are those within it for each week, and
/// then those on its links for each week.
/// </summary>
internal sealed class RegionCourse
{
    private readonly HorizonProblem problem;
    private readonly int region;

    /// <summary>By day: the infectious share that infections up to today leave.</summary>
    private readonly double[] inherited;

    /// <summary>What an infection adds to the infectious share, from the longest ago to yesterday.</summary>
    private readonly double[] onset;

    /// <summary>The share of that which stays from one day to the next.</summary>
    private readonly double kept;

    private RegionCourse(HorizonProblem problem, int region, double[] inherited)
    {
        this.problem = problem;
        this.region = region;
        this.inherited = inherited;
        var rates = problem.Rates;
        var recovery = rates.Recovery[region];
        onset = rates.Generation is { } generation
            ? [.. generation.Shares.ToArray().Select(share => share / recovery).Reverse()]
            : [1];
        kept = rates.Generation is null ? Sir.StillInfected(recovery) : 0;
        OwnRate = rates.Contact[rates.Links.Self(region)];
        TravelRate = Math.Max(0, rates.TotalInto(region) - OwnRate);
        Weeks = problem.Weeks;
        Susceptible = new double[problem.Days];
        Infectious = new double[problem.Days];
        Infections = new double[problem.Days];
        Imports = new double[problem.Days];
    }

    public int Weeks { get; }

    public double OwnRate { get; }

    /// <summary>The sum of the rates on the links into the region.</summary>
    public double TravelRate { get; }

    /// <summary>By day, at its start.</summary>
    public double[] Susceptible { get; }

    /// <summary>By day: the share that the day's rates act on.</summary>
    public double[] Infectious { get; }

    /// <summary>By day: the share newly infected.</summary>
    public double[] Infections { get; }

    /// <summary>By day: the force of infection from the neighbours, without measures on travel.</summary>
    public double[] Imports { get; }

    public static RegionCourse[] All(HorizonProblem problem)
    {
        double[][] inherited = [.. problem.Regions.Select(_ => new double[problem.Days])];
        var none = new double[inherited.Length];
        var state = problem.Today;
        for (var day = 0; day < problem.Days; day++)
        {
            var infectious = Dynamics.Infectious(state, problem.Rates);
            for (var i = 0; i < inherited.Length; i++)
            {
                inherited[i][day] = infectious[i];
            }

            state = Dynamics.After(state, none, problem.Rates, waningRate: 0);
        }

        return [.. inherited.Select((own, i) => new RegionCourse(problem, i, own))];
    }

    public int WeekOf(int day) => Math.Min(day / Week.Days, Weeks - 1);

    /// <param name="factors">Two for each week.</param>
    /// <param name="depletes">
    /// False holds the susceptibles on their last path, which makes infections posynomials.
    /// </param>
    public void Run(double[] factors, bool depletes)
    {
        var susceptible = problem.Today.Susceptible[region];
        var infected = problem.Today.Infected[region];
        var stillInfected = Sir.StillInfected(problem.Rates.Recovery[region]);
        var fresh = 0.0;
        for (var day = 0; day < Infections.Length; day++)
        {
            var week = WeekOf(day);
            fresh = (kept * fresh) + Onset(Infections.AsSpan(0, day));
            Infectious[day] = inherited[day] + fresh;
            var force = (factors[week] * OwnRate * Infectious[day]) + (factors[Weeks + week] * Imports[day]);
            if (!depletes)
            {
                Infections[day] = Susceptible[day] * force;
                continue;
            }

            Susceptible[day] = susceptible;
            Infections[day] = susceptible * Math.Min(1, force);
            susceptible += (problem.WaningRate * Math.Max(0, 1 - susceptible - infected)) - Infections[day];
            infected = (stillInfected * infected) + Infections[day];
        }
    }

    /// <summary>The R at the start of a week for each unit of a rate.</summary>
    public double ReproductionPerRate(int week) =>
        Sir.Reproduction(Susceptible[Week.Days * week], problem.Rates.Recovery[region]);

    public double Reproduction(double[] factors, int week) =>
        ReproductionPerRate(week) * ((factors[week] * OwnRate) + (factors[Weeks + week] * TravelRate));

    /// <summary>Adds to the worth of each day's infections that of all which follow from them.</summary>
    /// <param name="factors">Those of the last run.</param>
    /// <param name="worth">By day: what a unit of infections adds to some sum.</param>
    /// <param name="exportWorth">By day: what a unit of the infectious share adds to it in other regions.</param>
    public void RunBack(double[] factors, double[] worth, double[] exportWorth)
    {
        var ofFresh = 0.0;
        for (var day = worth.Length - 1; day > 0; day--)
        {
            ofFresh = (kept * ofFresh) + exportWorth[day] + (worth[day] * OwnGain(factors, day));
            var days = Math.Min(day, onset.Length);
            var earlier = worth.AsSpan(day - days, days);
            TensorPrimitives.MultiplyAdd(onset.AsSpan(^days..), ofFresh, earlier, earlier);
        }
    }

    /// <summary>The derivatives of the last run by the logarithm of one factor.</summary>
    /// <param name="factors">Those of the last run.</param>
    /// <param name="variable">Which of them.</param>
    /// <param name="infections">By day: of the infections.</param>
    /// <param name="passedOn">By day: the part of that which comes through the infectious share.</param>
    public void Differentiate(double[] factors, int variable, Span<double> infections, Span<double> passedOn)
    {
        var week = variable % Weeks;
        var first = Week.Days * week;
        var fresh = 0.0;
        for (var day = first; day < infections.Length; day++)
        {
            fresh = (kept * fresh) + Onset(infections[first..day]);
            passedOn[day] = OwnGain(factors, day) * fresh;
            var direct =
                WeekOf(day) != week ? 0
                : variable < Weeks ? OwnGain(factors, day) * Infectious[day]
                : ImportGain(factors, day) * Imports[day];
            infections[day] = passedOn[day] + direct;
        }
    }

    /// <summary>A day's infections for each unit of the region's own infectious share.</summary>
    public double OwnGain(double[] factors, int day) => Susceptible[day] * factors[WeekOf(day)] * OwnRate;

    /// <summary>A day's infections for each unit of <see cref="Imports"/>.</summary>
    public double ImportGain(double[] factors, int day) => Susceptible[day] * factors[Weeks + WeekOf(day)];

    private double Onset(ReadOnlySpan<double> earlier)
    {
        var days = Math.Min(earlier.Length, onset.Length);
        return days == 0 ? 0
            : days == 1 ? earlier[^1] * onset[^1]
            : TensorPrimitives.Dot(earlier[^days..], onset.AsSpan(^days..));
    }
}
