using EpiNet.Pipeline.Model;
using EpiNet.Worker.Advising;

namespace EpiNet.Worker.Tests.Advising;

public sealed class FingerprintTests
{
    [Fact]
    public void Any_field_of_a_type_that_nobody_listed_changes_the_hash()
    {
        var input = new NewInput([1, 2], [3], null);
        NewInput[] changed =
        [
            input with
            {
                First = [1, 2.000001],
            },
            input with
            {
                First = [1],
                Second = [2, 3],
            },
            input with
            {
                Inner = input,
            },
            input with
            {
                From = new DateOnly(2021, 1, 1),
            },
            input with
            {
                Words = ["a", "b"],
            },
            input with
            {
                Words = ["ab"],
            },
        ];

        var hashes = changed.Append(input).Select(one => StructuralHash.Of(one));

        Assert.Equal(changed.Length + 1, hashes.Distinct().Count());
    }

    [Fact]
    public void Equal_content_has_one_hash_whatever_is_marked_as_no_input()
    {
        var first = new NewInput([1, double.NaN], [], null) { Place = "line 1" };
        var second = new NewInput([1, double.NaN], [], null) { Place = "line 2" };

        Assert.Equal(StructuralHash.Of(first), StructuralHash.Of(second));
    }

    private sealed record NewInput(double[] First, double[] Second, NewInput? Inner)
    {
        public DateOnly? From { get; init; }

        public IReadOnlyList<string> Words { get; init; } = [];

        [field: NotAnInput]
        public string Place { get; init; } = "";
    }
}
