using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Pipeline.Filtering;

/// <summary>The latent process: the network's renewal equation, run on under the transmission estimated so far.</summary>
internal sealed class Infections
{
    /// <summary>
    /// No region is ever expected to have fewer cases a day, so that a new outbreak can be followed from its first
    /// case.
    /// </summary>
    public const double LeastCases = 0.005;

    private const double LeastSusceptible = 1e-3;

    private const int LongestReport = 28;

    private readonly FitInputs inputs;

    /// <summary>By region: the infected share that it keeps until it reports.</summary>
    private readonly double[] resting;

    /// <summary>By region: the share of people who are immune beyond what its reports give at a ratio of 1.</summary>
    private readonly double[] uncounted;

    /// <summary>By region: the part of the infected share that was imported.</summary>
    private readonly double[] imported;

    /// <summary>The last days' local infections as they were foreseen, where reports replace them.</summary>
    private readonly List<double[]> recent = [];
    private readonly bool followsCounts;
    private readonly List<double[]>? history;

    /// <summary>By region: the contact rate within it. Among a large network's links, these lie far apart.</summary>
    private readonly double[] unitWithin;

    /// <summary>The same under the last day's measures, and the links that it was taken from.</summary>
    private (double[] Rates, double[] Links) within;

    /// <param name="inputs">The reports.</param>
    /// <param name="keepsHistory">Whether <see cref="History"/> is wanted.</param>
    /// <param name="followsCounts">Whether <see cref="FollowReport"/> is.</param>
    public Infections(FitInputs inputs, bool keepsHistory, bool followsCounts)
    {
        this.inputs = inputs;
        history = keepsHistory ? [] : null;
        Regions =
        [
            .. inputs.Regions.Select(_ => new RegionTrack(inputs.IsSmall ? 0 : inputs.Clustering)
            {
                HasReported = inputs.IsSmall,
            }),
        ];
        resting = [.. inputs.Regions.Select(FirstInfected)];
        this.followsCounts = followsCounts;
        unitWithin = Within(inputs.Unit);
        within = (unitWithin, inputs.Unit.Contact);
        imported = new double[resting.Length];
        uncounted = new double[resting.Length];
        State = EpidemicState.Seeded([.. resting]);
    }

    public EpidemicState State { get; private set; }

    public RegionTrack[] Regions { get; }

    /// <summary>By day, then region: the share newly infected, from the reports up to that day alone.</summary>
    public IReadOnlyList<double[]> History => history ?? [];

    /// <param name="day">The next.</param>
    /// <param name="rates">The unit rates under its measures.</param>
    /// <param name="transmission">By region: what those are multiplied by.</param>
    public void Step(int day, Rates rates, double[] transmission)
    {
        var before = State;
        var infectious = Dynamics.Infectious(before, rates);
        State = Dynamics.Step(before, rates, inputs.Model.WaningRate, transmission);
        history?.Add(State.NewInfections);
        if (within.Links != rates.Contact)
        {
            within = (Within(rates), rates.Contact);
        }

        var reports = inputs.Reports.On(day);
        var total = 0.0;
        for (var i = 0; i < Regions.Length; i++)
        {
            NoteOwnSpread(i, rates, before.Susceptible[i] * transmission[i], infectious[i]);
            CountSusceptible(i, day);
            var exposure = Regions[i].Ratio * reports[i].UsualExposure;
            KeepInBounds(i, day, exposure);
            total += Regions[i].Weigh(State.NewInfections[i] * exposure);
        }

        Array.ForEach(Regions, track => track.Weight /= total);
        if (followsCounts)
        {
            recent.Add([.. State.NewInfections]);
            recent.RemoveRange(0, Math.Max(0, recent.Count - LongestReport));
        }
    }

    /// <summary>Multiplies each region's infections, past and present, as far as it has people.</summary>
    public void Rescale(double[] multipliers)
    {
        for (var i = 0; i < multipliers.Length; i++)
        {
            multipliers[i] = Math.Min(multipliers[i], (1 - LeastSusceptible) / Math.Max(State.Infected[i], 1e-300));
        }

        State.Rescale(multipliers);
    }

    /// <summary>Replaces a region's local infections on the days of a report that ends today with those that it counts.</summary>
    public void FollowReport(int region, int day)
    {
        var report = inputs.Reports.On(day)[region].Report;
        for (var ago = 0; ago < Math.Min(report.Days, recent.Count); ago++)
        {
            var counted =
                inputs.Reports.On(day - ago)[region].Infections(report.Cases / report.Days) / Regions[region].Ratio;
            State.Infect(
                region,
                Math.Min(counted, State.Susceptible[region]) - recent[^(ago + 1)][region],
                inputs.Unit,
                ago
            );
        }
    }

    /// <summary>After the day's reports, which are of local infections alone.</summary>
    public void Import(int day)
    {
        var entries = inputs.Reports.On(day);
        for (var i = 0; inputs.Observations.HasImports && i < Regions.Length; i++)
        {
            var share = entries[i].Imports / Regions[i].Ratio;
            State.Infect(i, share, inputs.Unit);
            imported[i] = (imported[i] * Sir.StillInfected(inputs.Unit.Recovery[i])) + share;
            Regions[i].ImportedShare = imported[i] > 0 ? (float)Math.Min(1, imported[i] / State.Infected[i]) : 0;
        }
    }

    private double[] Within(Rates rates) => [.. inputs.Regions.Select(i => rates.Contact[rates.Links.Self(i)])];

    private void NoteOwnSpread(int region, Rates rates, double effective, double infectious)
    {
        var track = Regions[region];
        var localRate = effective * within.Rates[region];
        var newInfections = State.NewInfections[region];
        track.LocalShare = newInfections > 0 ? (float)Math.Min(1, localRate * infectious / newInfections) : 1;

        var reproduction = localRate / unitWithin[region] * inputs.Unit.Recovery[region] / rates.Recovery[region];
        track.SpreadAt(reproduction, inputs.GenerationDays(region));
    }

    /// <summary>
    /// The susceptible fall by the reported infections over their ratio. Adding up the filter's guesses instead would let
    /// one wild week use them up for good.
    /// </summary>
    private void CountSusceptible(int region, int day)
    {
        var susceptible = State.Susceptible[region];
        if (day < inputs.History.Trajectory.Days)
        {
            var counted = inputs.History.Trajectory.States[day];
            uncounted[region] *= 1 - inputs.Model.WaningRate;
            uncounted[region] += counted.NewInfections[region] * ((1 / Regions[region].Ratio) - 1);
            susceptible = Math.Min(1, counted.Susceptible[region] - uncounted[region]);
        }

        State.Susceptible[region] = Math.Max(LeastSusceptible, susceptible);
    }

    /// <summary>That of its first week of reports.</summary>
    private double FirstInfected(int region)
    {
        var first = Math.Max(0, inputs.Reports.FirstDay(region));
        var testing = inputs.Reports.On(first)[region];
        var cases = Series.Window(inputs.Observations.Regions[region].Confirmed, first, first + Week.Days - 1).Mean;

        // A small outbreak whose first cases were imported had none before them.
        cases *= inputs.IsSmall ? 1 - (inputs.Observations.Regions[region].ImportedShare?[first] ?? 0) : 1;
        var daily = Math.Max(LeastCases, double.IsNaN(cases) ? 0 : cases - testing.FalsePositives);
        return Infected(region, daily / testing.UsualExposure);
    }

    private double Infected(int region, double dailyShare) => Math.Min(0.5, dailyShare / inputs.Unit.Recovery[region]);

    /// <summary>
    /// In a long gap, a region stays on the line between the reports on either side, as its susceptibles do. It then
    /// starts afresh, like one that joins late.
    /// </summary>
    private void KeepInBounds(int region, int day, double exposure)
    {
        var track = Regions[region];
        if (inputs.Reports.IsInLongGap(region, day) && day < inputs.History.Trajectory.Days)
        {
            track.HasReported = false;
            var between = inputs.History.Trajectory.States[day].NewInfections[region] / track.Ratio;
            resting[region] = Infected(region, Math.Max(LeastCases / exposure, between));
        }

        if (!track.HasReported && State.Infected[region] > 0)
        {
            State.Rescale(region, resting[region] / State.Infected[region]);
        }

        var cases = State.Infected[region] * inputs.Unit.Recovery[region] * exposure;
        if (cases is > 0 and < LeastCases)
        {
            State.Rescale(region, LeastCases / cases);
        }
    }
}
