using EpiNet.Ingest.Findings;
using EpiNet.Ingest.Sources;
using EpiNet.Ingest.Tables;
using EpiNet.Pipeline.Model;

namespace EpiNet.Ingest.Feeds;

/// <summary>One stratum's row for a region and date.</summary>
internal readonly record struct Part(int Stratum, Amount Amount);

/// <summary>
/// The combinations of labels in a feed's <c>sum_over</c> columns, and which of them must not be counted beside others.
/// </summary>
internal sealed class Strata(FeedSettings feed, Remarks remarks)
{
    private readonly Dictionary<string, int> numbers = [];
    private readonly Dictionary<(int Column, string Key), StratumLabel> labels = [];
    private readonly List<StratumLabel[]> strata = [];

    /// <summary>By label: in how many reports it stood beside others, and in how many it was their sum.</summary>
    private readonly Dictionary<(int Column, StratumLabel Label), (int Beside, int Sums)> evidence = [];
    private int[] columns = [];
    private string file = "";

    public IReadOnlyList<int> Columns => columns;

    public void Open(Table table)
    {
        columns = [.. feed.SumOver.Select(table.Require)];
        file = table.Name;
    }

    /// <summary>The number of the current row's stratum.</summary>
    public int Of(Table table)
    {
        if (columns.Length == 0)
        {
            return 0;
        }

        var texts = Array.ConvertAll(columns, table.Text);
        var key = string.Join('\n', texts.Select(RowFilter.Key));
        if (numbers.TryAdd(key, strata.Count))
        {
            strata.Add([.. texts.Select(Label)]);
        }

        return strata.Count <= Limits.Strata
            ? numbers[key]
            : throw table.Fault(
                $"'sum_over' has more than the limit of {Limits.Strata:N0} combinations. "
                    + "If each row is a case, set 'counts: line-list'"
            );
    }

    public string Name(int stratum) => string.Join(", ", strata[stratum].Select(label => $"'{label.Text}'"));

    /// <summary>Whether the people of one stratum are all in another.</summary>
    public bool Covers(int whole, int part) =>
        whole != part
        && strata[whole].Zip(strata[part]).All(pair => pair.First == pair.Second || pair.First.Covers(pair.Second));

    /// <summary>Of one report's rows, those that add up: a total stands for its parts, unless it is blank.</summary>
    /// <exception cref="UnusableDataException">Two of them share some people.</exception>
    public List<Part> Disjoint(List<Part> parts, DateOnly date)
    {
        var wholes = parts.FindAll(part => strata[part.Stratum].Any(label => label.IsTotal || label.Ages is not null));
        var kept = new List<Part>();
        foreach (var part in parts)
        {
            var whole = wholes.FindIndex(other => other.Amount.IsKnown && Covers(other.Stratum, part.Stratum));
            if (whole >= 0)
            {
                var text = $"{file}: {Name(wholes[whole].Stratum)} is a total of other rows";
                remarks.Add(new Finding(date, "", null, text, "counted in place of its parts"));
            }
            else if (part.Amount.IsKnown || !parts.Exists(other => Covers(part.Stratum, other.Stratum)))
            {
                kept.Add(part);
            }
        }

        for (var column = 0; column < columns.Length; column++)
        {
            Weigh(column, kept);
        }

        return kept;
    }

    /// <exception cref="UnusableDataException">
    /// Its values show a label to be a total, though its words do not.
    /// </exception>
    public void Judge()
    {
        foreach (var ((column, label), (beside, sums)) in evidence)
        {
            var header = feed.SumOver[column];
            var isChosen = feed.Where.Any(filter => Spelling.Fold(filter.Header) == Spelling.Fold(header));
            if (beside >= 3 && sums >= 0.9 * beside && !isChosen)
            {
                throw new UnusableDataException(
                    $"{file}: in column '{header}', '{label.Text}' is the sum of the other rows, so "
                        + "'sum_over' would count "
                        + $"everyone twice. Keep it alone with 'where: {{{header}: \"{label.Text}\"}}', or "
                        + "list the parts there."
                );
            }
        }
    }

    private StratumLabel Label(string text, int column)
    {
        var key = (column, RowFilter.Key(text));
        return labels.GetValueOrDefault(key) ?? (labels[key] = new StratumLabel(Table.Shortened(text)));
    }

    private void Weigh(int column, List<Part> parts)
    {
        var sums = parts
            .Where(part => part.Amount.Value > 0)
            .GroupBy(part => strata[part.Stratum][column], part => part.Amount.Value)
            .Select(group => (Label: group.Key, Sum: group.Sum()))
            .ToList();
        foreach (var (label, _) in sums.Where(entry => entry.Label.Ages is not null))
        {
            if (
                sums.Find(other =>
                    label.Overlaps(other.Label) && !label.Covers(other.Label) && !other.Label.Covers(label)
                ).Label is
                { } rival
            )
            {
                throw new UnusableDataException(
                    $"{file}: in column '{feed.SumOver[column]}', '{label.Text}' and '{rival.Text}' overlap, so "
                        + "'sum_over' would count some people twice. List groups that do not under 'where'."
                );
            }
        }

        var all = sums.Sum(entry => entry.Sum);
        foreach (var (label, sum) in sums.Count >= 3 && all >= 20 ? sums.Where(entry => entry.Label.Ages is null) : [])
        {
            // A total may also hold people whose group is not known.
            var isSum = sum >= 0.99 * (all - sum) && sum <= 1.03 * (all - sum);
            var (beside, matches) = evidence.GetValueOrDefault((column, label));
            evidence[(column, label)] = (beside + 1, matches + (isSum ? 1 : 0));
        }
    }
}
