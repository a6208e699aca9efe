using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace EpiNet.Worker.Configuration;

/// <summary>
/// Far above real use. They are checked on the parser's events, since building the tree recurses and a stack that
/// overflows ends the process.
/// </summary>
internal static class YamlLimits
{
    public const int Mebibytes = 1;

    private const int Depth = 32;

    /// <summary>The values that aliases may repeat, in all.</summary>
    private const int Repeated = 100_000;

    /// <summary>A long text counts as one value for each of these.</summary>
    private const int CharactersInValue = 64;

    /// <exception cref="UsageException">The text is beyond a limit.</exception>
    /// <exception cref="YamlException">It is not YAML.</exception>
    public static void Check(string name, string text)
    {
        var parser = new Parser(new StringReader(text));
        var anchors = new Dictionary<AnchorName, Extent>();
        var open = new Stack<Extent>([new Extent()]);
        var repeated = 0L;
        while (parser.MoveNext())
        {
            switch (parser.Current)
            {
                case NodeEvent node:
                    var extent = new Extent
                    {
                        Values = 1 + (((node as Scalar)?.Value.Length ?? 0) / CharactersInValue),
                    };
                    if (!node.Anchor.IsEmpty)
                    {
                        anchors[node.Anchor] = extent;
                    }

                    if (node is Scalar)
                    {
                        Add(extent);
                        break;
                    }

                    open.Push(extent);
                    RequireDepth(0);
                    break;
                case SequenceEnd or MappingEnd:
                    open.Peek().Levels++;
                    Add(open.Pop());
                    break;
                case AnchorAlias alias:
                    var target = anchors.GetValueOrDefault(alias.Value)
                        ?? throw Fault($"the alias *{alias.Value} has no anchor before it");
                    Repeat(
                        open.Contains(target)
                            ? throw Fault($"the alias *{alias.Value} is inside its own anchor")
                            : target
                    );
                    break;
            }
        }

        void Add(Extent child)
        {
            open.Peek().Values += child.Values;
            open.Peek().Levels = Math.Max(open.Peek().Levels, child.Levels);
        }

        void Repeat(Extent target)
        {
            repeated += target.Values;
            if (repeated > Repeated)
            {
                throw Fault($"aliases repeat more than the limit of {Repeated:N0} values");
            }

            RequireDepth(target.Levels);
            Add(target);
        }

        void RequireDepth(int below)
        {
            if (open.Count - 1 + below > Depth)
            {
                throw Fault($"is nested deeper than the limit of {Depth} levels");
            }
        }

        UsageException Fault(string cause) => new($"{name}, line {parser.Current!.Start.Line}: {cause}.");
    }

    /// <summary>What a node holds once its aliases are expanded.</summary>
    private sealed class Extent
    {
        public long Values { get; set; }

        public int Levels { get; set; }
    }
}
