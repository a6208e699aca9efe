namespace EpiNet.Pipeline.Hospitals;

/// <summary>
/// The share of infections that are admitted, as the reports up to each day show it. What all regions have in common
/// moves with testing, variants and treatment, and has many patients to show it. A region's ratio to that moves slowly.
/// </summary>
internal static class AdmittedShares
{
    /// <summary>The days in which a report loses half of its weight.</summary>
    private const double CommonHalfLife = 5;
    private const double OwnHalfLife = 14;

    /// <summary>A region's ratio starts from 1, which is worth this many admissions.</summary>
    private const double PriorAdmissions = 10;

    /// <summary>
    /// Where patients are few, the common share looks further back, as if this many more had come at its old value.
    /// </summary>
    private const double SteadyAdmissions = 20;

    /// <summary>By region, then day.</summary>
    public static double[][] Of(IReadOnlyList<HospitalSeries> regions)
    {
        var days = regions[0].Admitted.Length;
        double[][] shares = [.. regions.Select(_ => new double[days])];
        var recent = new Tally[regions.Count];
        var own = new Tally[regions.Count];
        var ratios = new double[regions.Count];
        var longRun = default(Tally);
        for (var day = 0; day < days; day++)
        {
            for (var i = 0; i < regions.Count; i++)
            {
                recent[i] = recent[i].Next(CommonHalfLife, regions[i].Admitted[day], regions[i].Arrived[day]);
            }

            longRun = longRun.Next(
                2 * OwnHalfLife,
                regions.Sum(one => one.Admitted[day]),
                regions.Sum(one => one.Arrived[day])
            );

            // Half an admission keeps the share above zero where nobody has been admitted yet.
            var usual = longRun.Ratio(prior: 1, worth: 0.5);
            var all = new Tally(recent.Sum(one => one.Seen), recent.Sum(one => one.Expected));
            var common = all.Ratio(usual, SteadyAdmissions);
            for (var i = 0; i < regions.Count; i++)
            {
                own[i] = own[i].Next(OwnHalfLife, regions[i].Admitted[day], common * regions[i].Arrived[day]);
                ratios[i] = own[i].Ratio(prior: 1, PriorAdmissions);
            }

            // The regions' shares together must give the recent admissions.
            var weighted = recent.Zip(ratios, (one, ratio) => ratio * one.Expected).Sum();
            var level = weighted > 0 ? common * all.Expected / weighted : common;
            for (var i = 0; i < regions.Count; i++)
            {
                shares[i][day] = level * ratios[i];
            }
        }

        return shares;
    }

    /// <summary>Two running sums in which old days fade.</summary>
    private readonly record struct Tally(double Seen, double Expected)
    {
        public Tally Next(double halfLife, double seen, double expected)
        {
            var kept = double.Exp2(-1 / halfLife);
            return new Tally((kept * Seen) + seen, (kept * Expected) + expected);
        }

        public double Ratio(double prior, double worth) => (Math.Max(0, Seen) + worth) / (Expected + (worth / prior));
    }
}
