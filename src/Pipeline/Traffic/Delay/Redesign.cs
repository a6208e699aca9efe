using EpiNet.Pipeline.Allocation;

namespace EpiNet.Pipeline.Traffic.Delay;

/// <summary>
/// Darabi and Siami's redesign, on the exact objective: it is convex as it stands, so their approximation is not
/// needed.
/// </summary>
internal static class Redesign
{
    private const double Rounding = 1e-9;

    public static RedesignResult Solve(RedesignProblem problem, RedesignMethod method)
    {
        var before = Amplification.Of(problem.ModesAt(problem.Present), problem.Response);
        var least = problem.Links.Sum(link => link.Min);
        var most = problem.Links.Sum(link => link.Max);
        if (problem.Total < least * (1 - Rounding) || problem.Total > most * (1 + Rounding))
        {
            return Infeasible($"the links' bounds allow a total from {least:G6} to {most:G6} only");
        }

        var along = most > least ? Math.Clamp((problem.Total - least) / (most - least), 0, 1) : 0;
        double[] weights = [.. problem.Links.Select(link => double.Lerp(link.Min, link.Max, along))];
        int[] free =
        [
            .. Enumerable
                .Range(0, weights.Length)
                .Where(e => problem.Links[e].Max - problem.Links[e].Min > Rounding * problem.Links[e].Max),
        ];
        var hasChoice = free.Length > 1 && along is > Rounding and < 1 - Rounding && problem.InfectionRate > 0;
        var converged = true;
        if (hasChoice && Violation(problem, weights) >= 0)
        {
            BarrierMethod.Minimise(new RedesignBarrier(problem, free, Aim.Stability), weights);
        }

        if (Violation(problem, weights) > (hasChoice ? -double.Epsilon : Rounding * problem.Decay))
        {
            return Infeasible(
                $"no allowed weights keep every mode's decay from {problem.Decay:G6} up to pi / (2 delay)"
            );
        }

        if (hasChoice)
        {
            converged = BarrierMethod.Minimise(
                new RedesignBarrier(problem, free, method == RedesignMethod.Robust ? Aim.Largest : Aim.Sum),
                weights
            );
        }

        return Amplification.Of(problem.ModesAt(weights), problem.Response) is { } after
            ? new RedesignResult(converged ? SolverStatus.Optimal : SolverStatus.Stalled, weights, before, after)
            : Infeasible("the only allowed weights are on the edge of stability");

        RedesignResult Infeasible(string reason) => new(SolverStatus.Infeasible, problem.Present, before, null, reason);
    }

    /// <summary>How far the modes reach outside the allowed range; negative when all are inside.</summary>
    public static double Violation(RedesignProblem problem, double[] weights)
    {
        var modes = problem.ModesAt(weights);
        return Math.Max(problem.Decay - modes.Slowest, modes.Fastest - problem.Response.FastestDecay);
    }
}
