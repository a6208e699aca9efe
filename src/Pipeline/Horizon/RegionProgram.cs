using System.Numerics.Tensors;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;
using EpiNet.Pipeline.Numerics.Geometric;

namespace EpiNet.Pipeline.Horizon;

/// <summary>
/// One region's part of the network's program. It takes its neighbours' courses as given, and pays for the infections
/// that it sends them what those cost there.
/// </summary>
internal sealed class RegionProgram : SmallProgram
{
    /// <summary>The share of a range by which the strictest point lies inside it.</summary>
    private const double Inset = 1e-4;

    /// <summary>
    /// Derivatives by variable, then day. They are too large to keep for each of thousands of regions.
    /// </summary>
    [ThreadStatic]
    private static double[]? scratch;

    private readonly HorizonRegion region;
    private readonly RegionCourse course;
    private readonly double[] factors;
    private readonly double[] values;

    /// <summary>By day: what a unit of infections adds to the Lagrangian.</summary>
    private readonly double[] worth;

    public RegionProgram(HorizonProblem problem, HorizonRegion region, RegionCourse course, RegionLimits limits)
        : base(2 * problem.Weeks, limits.Count)
    {
        this.region = region;
        this.course = course;
        Limits = limits;
        factors = new double[2 * Weeks];
        values = new double[limits.Count];
        worth = new double[problem.Days];
        ExportWorth = new double[problem.Days];
        for (var week = 0; week < Weeks; week++)
        {
            Bound(week, region.Contact[week], region.ContactPrice * problem.DaysOf(week), region.Contact[week].Least);

            // Travel may go further than contacts, but a region in trouble is not sealed off as a matter of course.
            Bound(
                Weeks + week,
                region.Travel[week],
                region.TravelPrice * problem.DaysOf(week),
                region.Contact[week].Least
            );
        }
    }

    public RegionLimits Limits { get; }

    /// <summary>By day: what a unit of this region's infectious share costs the others.</summary>
    public double[] ExportWorth { get; }

    private int Weeks => course.Weeks;

    /// <summary>Brings the susceptibles and the limits up to date with a point and with the neighbours.</summary>
    public void Refresh(double[] point)
    {
        TensorPrimitives.Exp<double>(point, factors);
        course.Run(factors, depletes: true);
        TensorPrimitives.Exp<double>(Inside, factors);
        Limits.Relax(factors, depletes: false);
    }

    /// <summary>After <see cref="Flows"/>, by day: what a unit of imports costs this region.</summary>
    public void ImportWorth(double[] byDay)
    {
        for (var day = 0; day < worth.Length; day++)
        {
            byDay[day] = worth[day] * course.ImportGain(factors, day);
        }
    }

    public override double Evaluate(double[] point)
    {
        TensorPrimitives.Exp<double>(point, factors);
        course.Run(factors, depletes: false);
        for (var c = 0; c < values.Length; c++)
        {
            values[c] = Limits.Value(c, factors);
            Constraints[c] = Math.Log(values[c] / Limits.Most(c));
        }

        return (region.InfectionPrice * Limits.Infected())
            + TensorPrimitives.Dot<double>(ExportWorth, course.Infectious);
    }

    public override void Flows(double[] multipliers, double[] flows)
    {
        Array.Clear(worth);
        worth.AsSpan(0, Week.Days * Weeks).Fill(region.InfectionPrice);
        for (var c = 0; c < Limits.Days.Length; c++)
        {
            var load = region.Load!;
            load.Response.AddTo(worth.AsSpan(0, Limits.Days[c] + 1), multipliers[c] * load.Scale / values[c]);
        }

        course.RunBack(factors, worth, ExportWorth);
        DirectFlows(multipliers, flows);
    }

    public override void Curvature(double[] multipliers, double[] jacobian, double[] hessian)
    {
        var size = factors.Length;
        var days = worth.Length;
        scratch = scratch?.Length >= (2 * days) + size ? scratch : new double[(2 * days) + size];
        var infections = scratch.AsSpan(0, days);
        var passedOn = scratch.AsSpan(days, days);
        var flows = scratch.AsSpan(2 * days, size);
        Array.Clear(hessian);
        Array.Clear(jacobian);
        DirectFlows(multipliers, flows);
        for (var k = 0; k < size; k++)
        {
            if (!IsFree(k))
            {
                continue;
            }

            // A term's second derivative is the term times the powers of the two factors in it.
            var first = Week.Days * (k % Weeks);
            course.Differentiate(factors, k, infections, passedOn);
            hessian[k * (size + 1)] += flows[k];
            for (var week = k % Weeks; week < Weeks; week++)
            {
                var range = (Week.Days * week)..(week < Weeks - 1 ? Week.Days * (week + 1) : days);
                var cross = TensorPrimitives.Dot<double>(worth.AsSpan(range), passedOn[range]);
                hessian[(week * size) + k] += cross;
                hessian[(k * size) + week] += cross;
            }

            for (var c = 0; c < values.Length; c++)
            {
                jacobian[(c * size) + k] =
                    c >= Limits.Days.Length ? ShareOfReproduction(c, k)
                    : Limits.Days[c] < first ? 0
                    : region.Load!.Scale * region.Load.Response.To(infections[first..(Limits.Days[c] + 1)]) / values[c];
            }
        }

        for (var c = 0; c < values.Length; c++)
        {
            Outer.Add(jacobian.AsSpan(c * size, size), -multipliers[c], hessian);
        }
    }

    private void DirectFlows(double[] multipliers, Span<double> flows)
    {
        flows.Clear();
        for (var day = 0; day < worth.Length; day++)
        {
            var week = course.WeekOf(day);
            flows[week] += worth[day] * course.OwnGain(factors, day) * course.Infectious[day];
            flows[Weeks + week] += worth[day] * course.ImportGain(factors, day) * course.Imports[day];
        }

        for (var c = Limits.Days.Length; c < values.Length; c++)
        {
            var week = Limits.Weeks[c - Limits.Days.Length];
            flows[week] += multipliers[c] * ShareOfReproduction(c, week);
            flows[Weeks + week] += multipliers[c] * ShareOfReproduction(c, Weeks + week);
        }
    }

    /// <summary>The part of a limited R that one variable acts on.</summary>
    private double ShareOfReproduction(int constraint, int variable)
    {
        var week = Limits.Weeks[constraint - Limits.Days.Length];
        var rate = variable < Weeks ? course.OwnRate : course.TravelRate;
        return variable % Weeks == week
            ? course.ReproductionPerRate(week) * rate * factors[variable] / values[constraint]
            : 0;
    }

    private void Bound(int variable, FactorRange range, double price, double strictest)
    {
        Upper[variable] = Math.Log(range.Most);
        Lower[variable] = price > 0 ? Math.Log(range.Least) : Upper[variable];
        Price[variable] = price;
        var inset = Inset * (Upper[variable] - Lower[variable]);
        Inside[variable] = Math.Clamp(Math.Log(strictest), Lower[variable] + inset, Upper[variable] - inset);
    }
}
