using EpiNet.Ingest.Sources;
using EpiNet.Ingest.Tables;

namespace EpiNet.Ingest.Guessing;

/// <summary>A feed's first rows, as text.</summary>
internal sealed class FeedSample
{
    private const int MostCells = 3_000_000;

    private readonly List<string[]> rows = [];

    public FeedSample(Table table)
    {
        Headers = [.. table.Headers.Reverse().SkipWhile(header => header == "").Reverse()];
        while ((long)rows.Count * Headers.Count < MostCells && table.Next())
        {
            rows.Add([.. Enumerable.Range(0, Headers.Count).Select(table.Text)]);
        }
    }

    public IReadOnlyList<string> Headers { get; }

    public IReadOnlyList<string[]> Rows => rows;

    public IEnumerable<int> Columns => Enumerable.Range(0, Headers.Count).Where(column => Headers[column] != "");

    public static double Value(string cell)
    {
        var number = NumberText.Of(cell);
        return number.IsAmbiguous
            ? Math.Max(number.WithPoint, number.WithComma)
            : number[number.Proves ?? DecimalMark.Point];
    }

    public IEnumerable<string> Distinct(int column) => rows.Select(row => row[column]).Distinct();

    /// <summary>Whether nearly all of a column's different values pass a test.</summary>
    public bool Mostly(int column, Func<string, bool> holds) =>
        Distinct(column).Where(cell => !NumberText.MeansUnknown(cell)).Take(500).ToList() is { Count: > 0 } cells
        && cells.Count(holds) >= 0.8 * cells.Count;

    public bool IsNumeric(int column) =>
        Mostly(column, cell =>
            NumberText.Of(cell).IsNumber || CountRange.Of(cell) is not null || CountRange.IsHidden(cell)
        ) && Distinct(column).Any(cell => NumberText.Of(cell).IsNumber);

    /// <summary>How many different rows there are in some columns.</summary>
    public int Combinations(IEnumerable<int> columns)
    {
        int[] some = [.. columns];
        return rows.Select(row => Key(row, some)).Distinct().Count();
    }

    public static string Key(string[] row, IEnumerable<int> columns) =>
        string.Join('\n', columns.Select(column => row[column]));
}
