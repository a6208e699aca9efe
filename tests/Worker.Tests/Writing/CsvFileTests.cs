using System.Globalization;
using System.Text;
using CsvHelper;
using EpiNet.Pipeline.Numerics;
using EpiNet.Worker.Writing;

namespace EpiNet.Worker.Tests.Writing;

public sealed class CsvFileTests
{
    private const int Cases = 20_000;

    [Fact]
    public void Text_is_quoted_and_guarded_as_CsvHelper_does_it()
    {
        var random = new Random(1);
        string[] pieces = ["a", "7", " ", ",", "\"", "\n", "\r", "\t", "=", "+", "-", "@", "'", "é", "東", "😀"];
        string[] texts =
        [
            .. Enumerable.Range(0, Cases).Select(_ => string.Concat(random.GetItems(pieces, random.Next(5)))),
            new('"', 100_000),
        ];
        var expected = new MemoryStream();
        using (var library = CsvWriter.Create(expected, new() { NewLine = "\n", Injection = CsvInjection.Escape }))
        {
            foreach (var text in texts.Prepend("b"))
            {
                library.WriteField("a");
                library.WriteField(text);
                library.EndRecord();
            }
        }

        var written = Table("a,b", csv => Array.ForEach(texts, text => csv.Add("a").Add(text).End()));

        Assert.Equal(Encoding.UTF8.GetString(expected.ToArray()), written);
    }

    [Fact]
    public void A_number_with_every_digit_reads_back_as_itself()
    {
        double[] numbers = [.. Numbers(), .. Numbers().Select(number => Math.Round(number, 2)), 1e300, double.Epsilon];

        var cells = Rows(csv => Array.ForEach(numbers, number => csv.Add(number).End()));

        Assert.Equal(numbers, cells.Select(Parse));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(7)]
    public void A_rounded_number_has_its_significant_digits_and_lies_within_its_rounded_interval(int significant)
    {
        double[] numbers = [.. Numbers()];
        var digits = new Digits(significant);

        var rows = Rows(csv =>
            Array.ForEach(numbers, number => csv.Add(number, digits).Add(new Interval(number, number), digits).End())
        );

        foreach (var (number, row) in numbers.Zip(rows))
        {
            var cells = Array.ConvertAll(row.Split(','), Parse);
            var format = Math.Abs(number) < double.Exp10(significant) ? $"E{significant - 1}" : "F0";
            Assert.Equal(Parse(number.ToString(format, CultureInfo.InvariantCulture)), cells[0]);
            Assert.InRange(number, cells[1], cells[2]);
            Assert.InRange(cells[2] - cells[1], 0, 1.001 * Math.Abs(number) * double.Exp10(1 - significant));
        }
    }

    [Theory]
    [InlineData(-0.0, "0")]
    [InlineData(-1e-30, "0")]
    [InlineData(0.99996, "1")]
    [InlineData(0.00125, "0.00125")]
    [InlineData(-0.000259, "-2.59E-4")]
    [InlineData(2e-12, "2E-12")]
    [InlineData(1234567.8, "1234568")]
    [InlineData(double.NaN, "")]
    public void Four_digits_are_written_briefly(double number, string expected) =>
        Assert.Equal([expected], Rows(csv => csv.Add(number, new Digits(4)).End()));

    [Fact]
    public void An_infinite_result_is_never_published() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Rows(csv => csv.AddRounded(double.PositiveInfinity)));

    private static IEnumerable<double> Numbers()
    {
        var random = new Random(2);
        return Enumerable
            .Range(0, Cases)
            .Select(k => (k % 2 == 0 ? 1 : -1) * double.Exp10((24 * random.NextDouble()) - 12));
    }

    private static double Parse(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static string[] Rows(Action<CsvFile> write) => Table("header", write).Split('\n')[1..^1];

    private static string Table(string header, Action<CsvFile> write)
    {
        var bytes = new MemoryStream();
        using (var csv = new CsvFile(bytes, header))
        {
            write(csv);
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }
}
