using CsCheck;

namespace EpiNet.Testing;

/// <summary>
/// Property tests that see the same cases on every run. CsCheck's own seed fixes only the first case.
/// </summary>
internal static class Seeded
{
    public static void Check<T>(this Gen<T> generator, Action<T> holds, int cases = 100)
    {
        var source = new PCG(1, 20201025);
        for (var index = 0; index < cases; index++)
        {
            var value = generator.Generate(source, null, out _);
            try
            {
                holds(value);
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"Case {index} fails: {CsCheck.Check.Print(value)}", error);
            }
        }
    }
}
