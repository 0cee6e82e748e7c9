using ReGP.Defaults;
using ReGP.State;

namespace ReGP.Surrogates.Surface;

/// <summary>The values of one output at one point, pooled into a mean that no outlier among them can move far.</summary>
/// <param name="Mean">Infinite while there is no value.</param>
/// <param name="Count">The values that count.</param>
/// <param name="Variance">That of the mean, if the values came with variances. Otherwise NaN.</param>
/// <param name="First">The first value.</param>
/// <param name="Second">The second, or NaN. These two differ by noise and nothing else.</param>
internal readonly record struct Reading(double Mean, int Count, double Variance, double First, double Second)
{
    public static Reading None => new(double.PositiveInfinity, Count: 0, Variance: double.NaN, First: double.NaN, Second: double.NaN);

    /// <summary>That of one value. A failure is none.</summary>
    public static Reading Of(double value, double variance = double.NaN) => double.IsFinite(value) ? new(value, Count: 1, variance, value, Second: double.NaN) : None;

    public static Reading Read(ref StateReader reader) =>
        new(reader.Double(), reader.Count(0, int.MaxValue - 1, "number of replicates"), reader.Double(), reader.Double(), reader.Double());

    public void Write(StateWriter writer)
    {
        writer.Write(Mean);
        writer.Write(Count);
        writer.WriteDoubles(Variance, First, Second);
    }

    /// <summary>Adds a value. Variances weigh it if both are known. Otherwise the last fit says how far it may pull, and on what scale.</summary>
    public Reading With(double value, double variance, Response response)
    {
        if (Count == 0 || !double.IsFinite(value))
        {
            return Count == 0 ? Of(value, variance) : this;
        }

        Reading next = this with { Count = Count + 1, Variance = Variance * Count / (Count + 1), Second = Count == 1 ? value : Second };
        if (Variance + variance > 0)
        {
            double share = Variance / (Variance + variance);
            return next with { Mean = double.Lerp(Mean, value, share), Variance = share * variance };
        }

        if (value == Mean || !response.Exists)
        {
            return next with { Mean = Mean + ((value - Mean) / next.Count) };
        }

        return WarpedMeanWith(value, response) is double mean ? next with { Mean = response.Warp.ValueAt(mean) } : this;
    }

    /// <summary>As in Huber's estimate, a residual pulls no further than a bound. An outlier does not pull at all, or stalls, which are all on one side, would leave a bias.</summary>
    private static double? Pull(double residual, double noise) =>
        Math.Abs(residual) > NoiseTuning.OutlierDeviations * noise ? null : Math.Clamp(residual, -NoiseTuning.HuberBound * noise, NoiseTuning.HuberBound * noise);

    /// <summary>The first three values pull from their median, and later ones from the mean. Null if this one does not count.</summary>
    private double? WarpedMeanWith(double value, Response response)
    {
        AsinhWarp warp = response.Warp;
        double noise = response.NoiseOrScatter;
        (double mean, double added) = (warp.Of(Mean), warp.Of(value));
        if (Count != 2)
        {
            return mean + ((Count == 1 ? added - mean : Pull(added - mean, noise)) / (Count + 1));
        }

        (double first, double second) = (warp.Of(First), warp.Of(Second));
        double median = Math.Clamp(added, Math.Min(first, second), Math.Max(first, second));
        return median + (((Pull(first - median, noise) ?? 0) + (Pull(second - median, noise) ?? 0) + (Pull(added - median, noise) ?? 0)) / 3);
    }
}
