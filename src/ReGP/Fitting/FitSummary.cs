namespace ReGP;

/// <summary>What a fit found, in the user's units. Lists of observations are in the order given.</summary>
public sealed class FitSummary
{
    internal FitSummary()
    {
    }

    /// <summary>The negative log density of the relaxed values z: (log det K + (z - mean)' K^-1 (z - mean) + n log 2 pi) / 2.</summary>
    public double Nll { get; internal init; }

    /// <summary>The constant mean.</summary>
    public double Mean { get; internal init; }

    /// <summary>The process variance, in squared units of the values.</summary>
    public double Variance => Sd * Sd;

    /// <summary>The correlation length of each variable, in that variable's unit.</summary>
    public IReadOnlyList<double> Rho { get; internal init; } = [];

    /// <summary>The Matern regularity.</summary>
    public double Nu { get; internal init; }

    /// <summary>The variance of the observation noise, given or estimated.</summary>
    public double NoiseVariance => NoiseSd * NoiseSd;

    /// <summary>What was added to the diagonal of the correlation matrix so that it could be factored: 4 n eps, or a power of ten times that.</summary>
    public double Nugget { get; internal init; }

    /// <summary>The intervals in which values were relaxed, in increasing order.</summary>
    public IReadOnlyList<Interval> RelaxationRange { get; internal init; } = [];

    /// <summary>Where <see cref="LooTcrps"/> was scored.</summary>
    public Interval RangeOfInterest { get; internal init; }

    /// <summary>The mean <see cref="Scoring.Tcrps"/> of the leave-one-out predictions.</summary>
    public double LooTcrps { get; internal init; }

    /// <summary>The values on which the model is conditioned.</summary>
    public IReadOnlyList<double> RelaxedValues { get; internal init; } = [];

    /// <summary>The mean of each observation given the relaxed values at the other points. Its replicates are left out with it.</summary>
    public IReadOnlyList<double> LooMean { get; internal init; } = [];

    /// <summary>The standard deviation of each observation given the others, noise included.</summary>
    public IReadOnlyList<double> LooSd { get; internal init; } = [];

    /// <summary>
    /// The observations that repeat an earlier point with another value while no noise is declared. The fit used the
    /// mean at each such point; if they are noisy, set <see cref="ModelOptions.NoiseVariance"/>.
    /// </summary>
    public int ConflictingReplicates { get; internal init; }

    /// <summary>The likelihood evaluations made.</summary>
    public int LikelihoodEvaluations { get; internal init; }

    /// <summary>The back end that ran the fit: never <see cref="Backend.Auto"/>.</summary>
    public Backend Backend { get; internal init; }

    /// <summary>The width of the vectors that ran the fit: 128, 256 or 512.</summary>
    public int VectorBits { get; internal init; }

    // Standard deviations are what is kept: their squares overflow long before they do.
    internal double Sd { get; init; }

    internal double NoiseSd { get; init; }
}
