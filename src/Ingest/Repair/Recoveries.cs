namespace EpiNet.Ingest.Repair;

/// <summary>
/// Recoveries that have stopped, or are counted for only some people. Read as they stand, they would make the illness
/// last for months, and R as much too large.
/// </summary>
internal static class Recoveries
{
    /// <summary>Recoveries that stand still for this long, while enough cases should have ended, are frozen.</summary>
    private const int FrozenDays = 21;

    private const double CasesAwaitingRecovery = 50;

    private const int UsualIllness = 14;

    /// <summary>The days over which recoveries are compared with cases.</summary>
    private const int Window = 28;

    /// <summary>Of the cases, however long the illness is taken to last.</summary>
    private const double LeastShare = 0.4;

    private static readonly Alert TooFew = new(
        "Far fewer people are reported to recover than to fall ill in ",
        ", so those recoveries are not used."
    );

    public static void DropFrozen(CountSeries recovered, CountSeries confirmed) =>
        recovered.ForEachRun(
            day => recovered.Values[day] == 0,
            (start, length) =>
            {
                var awaiting = confirmed.Over(start - UsualIllness, start + length - UsualIllness).Sum;
                if (length >= FrozenDays && awaiting >= CasesAwaitingRecovery)
                {
                    recovered.Note(
                        start,
                        $"no recoveries for {length} days, while cases went on",
                        "treated as unknown"
                    );
                    recovered.Values.AsSpan(start, length).Fill(double.NaN);
                }
            }
        );

    /// <summary>Goes back from the newest day for as long as they are too few.</summary>
    public static void DropTooFew(CountSeries recovered, CountSeries confirmed, CountSeries? deaths)
    {
        var days = recovered.Values.Length;
        var start = days;
        while (start > 0 && AreTooFew(start))
        {
            start = Math.Max(0, start - Window);
        }

        if (start < days)
        {
            // What is left before a short first window is no better than the rest.
            start = start < 2 * Window ? 0 : start;
            var text =
                $"{recovered.Over(start, days).Sum:0} recoveries against {confirmed.Over(start, days).Sum:0} "
                + "cases since this day";
            recovered.Note(start, text, "treated as unknown");
            recovered.Values.AsSpan(start).Fill(double.NaN);
            recovered.Alerts.Add(TooFew);
        }

        bool AreTooFew(int end)
        {
            var ended = recovered.Over(end - Window, end);
            var due = Enumerable
                .Range(0, 3)
                .Select(illnesses =>
                    confirmed.Over(end - Window - (illnesses * UsualIllness), end - (illnesses * UsualIllness))
                )
                .Where(cases => cases.Known >= 7)
                .Select(cases => cases.Mean)
                .DefaultIfEmpty(0)
                .Min();
            var removed = ended.Mean + (deaths?.Over(end - Window, end).Mean ?? 0);
            return end > UsualIllness + 7
                && ended.Sum > 0
                && due * ended.Known >= CasesAwaitingRecovery
                && removed < LeastShare * due;
        }
    }
}
