using EpiNet.Pipeline.Estimation;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Planning;

namespace EpiNet.Pipeline.Options;

/// <summary>The measures of one day, as declared. Days under the same measures share one.</summary>
/// <param name="Factors">By link.</param>
/// <param name="Recovery">By region.</param>
internal sealed record DayMeasures(double[] Factors, double[] Recovery);

/// <summary>One option's measures on each day from tomorrow.</summary>
internal sealed record ActionCourse(string Name, IReadOnlyList<DayMeasures> Days)
{
    public static ActionCourse Unchanged(Estimate estimate, int days)
    {
        var factors = estimate.Applied.Factors(estimate.States.LastDay, 1)[0];
        return new ActionCourse(
            Proposal.NoChange,
            Projections.ByDay([new DayMeasures(factors, estimate.InForce.Recovery)], days)
        );
    }

    /// <summary>A plan without a schedule stays as it is.</summary>
    public static ActionCourse Of(string name, Plan plan, int days)
    {
        var weeks = plan.Schedule?.Weeks.Select(week => week.Factors) ?? [plan.Factors];
        return new ActionCourse(
            name,
            Projections.ByDay([.. weeks.Select(factors => new DayMeasures(factors, plan.Rates.Recovery))], days)
        );
    }

    /// <summary>
    /// The proposal's rows on top of the measures in force. Those dated before tomorrow begin tomorrow.
    /// </summary>
    public static ActionCourse Of(Proposal proposal, Estimate estimate, int days)
    {
        var links = estimate.InForce.Links;
        var inForce = Unchanged(estimate, 1).Days[0];
        var standing = inForce.Factors.Select(
            (factor, link) => new AppliedMeasure(DateOnly.MinValue, links.From[link], links.To[link], factor)
        );
        var measures = new AppliedMeasures(links, standing).Then(proposal.Measures.Rows);
        var tomorrow = estimate.States.LastDay.AddDays(1);
        var course = new List<DayMeasures>();
        foreach (
            var (factors, recovery) in measures
                .Factors(tomorrow, days)
                .Zip(measures.RecoveryRates(inForce.Recovery, tomorrow, days))
        )
        {
            var today = new DayMeasures(factors, recovery);
            course.Add(today == course.LastOrDefault() ? course[^1] : today);
        }

        return new ActionCourse(proposal.Name, course);
    }

    /// <summary>A figure for each day, worked out once for each set of measures.</summary>
    public T[] ByDay<T>(Func<DayMeasures, T> figure)
    {
        var known = Days.Distinct().ToDictionary(day => day, figure);
        return [.. Days.Select(day => known[day])];
    }
}
