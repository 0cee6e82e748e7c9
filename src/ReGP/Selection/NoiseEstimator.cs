using ReGP.Modeling;

namespace ReGP.Selection;

/// <summary>
/// The first stage of a noisy fit: a plain process on the range of interest gives the noise. Estimated jointly with the
/// relaxed values it would come out too small, since they move towards the mean.
/// </summary>
internal sealed class NoiseEstimator(Likelihood likelihood, ParameterSearch search, int capacity, int dimension)
{
    private readonly Estimate _estimate = new(capacity, dimension);

    /// <summary>
    /// The noise's standard deviation, from data sorted by <see cref="NestedRanges.Key"/>. A range that holds too few
    /// observations, or only equal ones, is widened. The result is positive, however little noise there is.
    /// </summary>
    public double Estimate(TrainingSet data, Interval interest, Parameters parameters, WarmStart start, double tolerance, int? restart)
    {
        ReadOnlySpan<double> values = data.Values;
        int rows = 1;
        while (rows < values.Length && double.IsFinite(values[rows])
            && (rows < (3 * dimension) + 8 || interest.Contains(values[rows]) || values[rows - 1] == values[0]))
        {
            rows++;
        }

        if (!likelihood.Pose(data, rows, [], parameters with { NoiseSd = null }, start))
        {
            return double.Epsilon;
        }

        search.Fit(start, _estimate, tolerance, shares: 3);
        if (restart is int attempt)
        {
            search.Restart(start, _estimate, tolerance, attempt);
        }

        return Math.Max(_estimate.NoiseSd, double.Epsilon);
    }
}
