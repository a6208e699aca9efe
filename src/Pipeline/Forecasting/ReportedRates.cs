using System.Numerics.Tensors;
using EpiNet.Pipeline.Inference;
using EpiNet.Pipeline.Model;
using EpiNet.Pipeline.Settings;

namespace EpiNet.Pipeline.Forecasting;

/// <summary>
/// The rates behind each day's reports. When delays vary, a day's cases come from under the measures of several days.
/// </summary>
internal static class ReportedRates
{
    /// <param name="unrestricted">The fitted rates.</param>
    /// <param name="applied">The measures.</param>
    /// <param name="model">For the spread of the delay.</param>
    /// <param name="first">One mean delay before the first report.</param>
    /// <param name="days">How many.</param>
    /// <returns>Days under the same measures share their contact rates.</returns>
    public static IEnumerable<Rates> From(
        Rates unrestricted,
        AppliedMeasures applied,
        ModelSettings model,
        DateOnly first,
        int days
    )
    {
        var blur = ReportBlur.OfDelay(model);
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

    private static double[] Mixed(List<Rates> window, ReportBlur blur)
    {
        var contact = new double[window[0].Contact.Length];
        foreach (var (rates, weight) in window.Zip(blur.Weights))
        {
            TensorPrimitives.MultiplyAdd<double>(rates.Contact, weight, contact, contact);
        }

        return contact;
    }
}
