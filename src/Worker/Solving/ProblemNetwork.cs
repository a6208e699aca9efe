using System.Text.Json;
using EpiNet.Pipeline.Numerics;

namespace EpiNet.Worker.Solving;

/// <summary>The regions and links of a problem file, in the file's order.</summary>
internal sealed class ProblemNetwork
{
    /// <param name="problem">The whole file.</param>
    /// <param name="directed">If not, a link joins two different regions and stands for both directions.</param>
    public ProblemNetwork(Field problem, bool directed)
    {
        Regions = problem.Objects("regions");
        Links = problem.Objects("links");
        Ids =
            Regions.Length > 0
                ? [.. Regions.Select(region => region.Text("id"))]
                : throw problem.Fault("regions", "is empty");
        var index = new Dictionary<string, int>();
        foreach (var region in Regions.Where(region => !index.TryAdd(Ids[region.Index], region.Index)))
        {
            throw region.Fault("id", $"'{Ids[region.Index]}' is listed twice");
        }

        Ends = [.. Links.Select(link => (End(link, "from"), End(link, "to")))];
        var seen = new HashSet<long>(Ends.Length);
        for (var k = 0; k < Ends.Length; k++)
        {
            var (from, to) = Ends[k];
            if (!directed && from == to)
            {
                throw Links[k].Fault("to", "is the same as from, but in this problem a link joins two regions");
            }

            if (!seen.Add(directed || from < to ? ((long)from * Ids.Length) + to : ((long)to * Ids.Length) + from))
            {
                throw Links[k]
                    .Fault(
                        "to",
                        $"the link {(directed ? $"from '{Ids[from]}' to" : $"between '{Ids[from]}' and")} "
                            + $"'{Ids[to]}' is listed twice"
                    );
            }
        }

        int End(Field link, string name) =>
            index.TryGetValue(link.Text(name), out var i)
                ? i
                : throw link.Fault(name, $"'{link.Text(name)}' is not a region");
    }

    public Field[] Regions { get; }

    public Field[] Links { get; }

    public string[] Ids { get; }

    public (int From, int To)[] Ends { get; }

    /// <summary>The sparse pattern, and where each of the file's links is in it.</summary>
    public (LinkPattern Pattern, int[] Place) Sparse()
    {
        var pattern = LinkPattern.Create(Ids.Length, Ends);
        return (pattern, [.. Ends.Select(link => pattern.Find(link.From, link.To))]);
    }

    public void WriteLinks(Utf8JsonWriter json, string member, Func<int, double> value) =>
        json.WriteObjects("links", Enumerable.Range(0, Ends.Length), k =>
        {
            WriteEnds(json, Ends[k].From, Ends[k].To);
            json.WriteNumber(member, value(k));
        });

    public void WriteEnds(Utf8JsonWriter json, int from, int to)
    {
        json.WriteString("from", Ids[from]);
        json.WriteString("to", Ids[to]);
    }

    public void WriteRegions(Utf8JsonWriter json, Action<int> members) =>
        json.WriteObjects("regions", Enumerable.Range(0, Ids.Length), i =>
        {
            json.WriteString("id", Ids[i]);
            members(i);
        });
}
