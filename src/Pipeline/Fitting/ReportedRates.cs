using System.Numerics.Tensors;
using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;

namespace EpiNet.Pipeline.Fitting;

/// <summary>
/// The rates behind each day's reports. When delays vary, a day's cases come from under the measures of several days.
/// </summary>
internal static class ReportedRates
{
    /// <param name="unrestricted">The fitted rates.</param>
    /// <param name="applied">The measures.</param>
    /// <param name="blur">Which days' measures a report shows.</param>
    /// <param name="first">One mean delay before the first report.</param>
    /// <param name="days">How many.</param>
    /// <returns>Days under the same measures share their contact rates.</returns>
    public static IEnumerable<Rates> From(
        Rates unrestricted,
        AppliedMeasures applied,
        ReportBlur blur,
        DateOnly first,
        int days
    )
    {
        var window = new List<Rates>();
        foreach (var rates in applied.InForce(unrestricted, first.AddDays(blur.First), days + blur.Weights.Length - 1))
        {
            window.Add(rates);
            if (window.Count == blur.Weights.Length)
            {
                yield return window[0].Contact == rates.Contact
                    ? window[-blur.First]
                    : window[-blur.First] with
                    {
                        Contact = Mixed(window, blur),
                    };
                window.RemoveAt(0);
            }
        }
    }

    /// <summary>
    /// Rates compound, so a mean of their logarithms is what blurs their effect. The mean of fourth roots is nearly
    /// that, and takes a closed link too.
    /// </summary>
    private static double[] Mixed(List<Rates> window, ReportBlur blur)
    {
        var contact = new double[window[0].Contact.Length];
        var roots = new double[contact.Length];
        foreach (var same in window.Zip(blur.Weights).GroupBy(day => day.First.Contact, day => day.Second))
        {
            TensorPrimitives.Sqrt<double>(same.Key, roots);
            TensorPrimitives.Sqrt<double>(roots, roots);
            TensorPrimitives.MultiplyAdd<double>(roots, same.Sum(), contact, contact);
        }

        TensorPrimitives.Multiply<double>(contact, contact, contact);
        TensorPrimitives.Multiply<double>(contact, contact, contact);
        return contact;
    }
}
