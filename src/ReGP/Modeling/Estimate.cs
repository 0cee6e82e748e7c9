using ReGP.Relaxation;

namespace ReGP.Modeling;

/// <summary>The best point of a fit so far, in working units and in the training set's order.</summary>
internal sealed class Estimate(int capacity, int dimension)
{
    /// <summary>Infinite if there is no estimate.</summary>
    public double Nll { get; set; } = double.PositiveInfinity;

    public bool Exists => double.IsFinite(Nll);

    public ValueScaling Scaling { get; set; }

    public double[] InverseRho { get; } = new double[dimension];

    public double Nu { get; set; }

    public double Mean { get; set; }

    public double Sd { get; set; }

    /// <summary>The noise variance over the process's.</summary>
    public double NoiseRatio { get; set; }

    public double Nugget { get; set; }

    public double[] Relaxed { get; } = new double[capacity];

    public double[] LeaveOneOutMean { get; } = new double[capacity];

    public double[] LeaveOneOutSd { get; } = new double[capacity];

    /// <summary>In the user's units.</summary>
    public double NoiseSd => Math.Sqrt(NoiseRatio) * Sd * Scaling.Scale;

    /// <summary>A user's value, in standard deviations from the mean.</summary>
    public double Standardize(double value) => (Scaling.ToWorking(value) - Mean) / Sd;

    /// <summary>The inverse of <see cref="Standardize"/>.</summary>
    public double ToUser(double standardized) => Scaling.ToUser(Mean + (Sd * standardized));
}
