using ReGP.Numerics;

namespace ReGP.Modeling;

/// <summary>A map from the user's coordinates to those of a model, where the region of interest is the unit box.</summary>
internal interface IUnitBox
{
    /// <summary>The number of the user's coordinates.</summary>
    int Dimension { get; }

    void ToUnit(ReadOnlySpan<double> point, Span<double> unit);
}

/// <summary>Prediction in the user's units: a value is <paramref name="Location"/> plus <paramref name="Scale"/> times the posterior's.</summary>
internal readonly record struct UserPrediction(Posterior Posterior, IUnitBox Box, double Location, double Scale)
{
    /// <summary>The nugget blurs a mean by up to this share of the process's deviation, so one on a threshold may come out just inside it.</summary>
    public const double Rounding = 1e-6;

    /// <summary>Checks the other arguments of a public prediction at so many points.</summary>
    public static void Validate(int count, ReadOnlySpan<double> points, Span<double> mean, Span<double> sd)
    {
        Check.Length(mean.Length, count, nameof(mean));
        Check.Length(sd.Length, count, nameof(sd));
        Check.That(!mean.Overlaps(sd) && !points.Overlaps(mean) && !points.Overlaps(sd), nameof(mean), $"points, mean and sd must not overlap.");
    }

    public void Predict(ReadOnlySpan<double> points, PredictionBatch batch, Span<double> mean, Span<double> sd)
    {
        Span<double> unit = stackalloc double[batch.Points.Dimension];
        for (int first = 0; first < mean.Length; first += PredictionBatch.Size)
        {
            int count = Math.Min(PredictionBatch.Size, mean.Length - first);
            for (int i = first; i < first + count; i++)
            {
                Box.ToUnit(points.Slice(i * Box.Dimension, Box.Dimension), unit);
                foreach (ref double coordinate in unit)
                {
                    // This far out nothing is correlated, and further out squared distances overflow.
                    coordinate = Math.Clamp(coordinate, -1e100, 1e100);
                }

                Posterior.Enqueue(unit, batch);
            }

            Posterior.Predict(batch);
            for (int i = 0; i < count; i++)
            {
                mean[first + i] = Location + (Scale * batch.Mean[i]);
                sd[first + i] = Math.Abs(Scale) * batch.Sd[i];
            }
        }
    }
}
