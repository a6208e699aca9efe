using EpiNet.Ingest;
using EpiNet.Pipeline.Inputs;
using EpiNet.Worker.Configuration;

namespace EpiNet.Worker.Advising;

/// <summary>
/// A hash of what a cycle depends on, taken after reading and repair. A feed that has gained days after the as-of date,
/// or a configuration that has gained a comment, is the same input.
/// </summary>
internal static class InputFingerprint
{
    public static string Of(Jurisdiction jurisdiction, Dataset data, CycleInputs inputs)
    {
        // Earlier advice is an input only where it can change the plan.
        var binding = inputs.Policy.UsesEarlierAdvice ? inputs : inputs with { Earlier = null };
        return StructuralHash.Of(ProgramVersion.Text, jurisdiction, data, binding);
    }
}
