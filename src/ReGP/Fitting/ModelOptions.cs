using ReGP.LinearAlgebra;
using ReGP.Numerics;

namespace ReGP;

/// <summary>The settings that single fits and sequential runs share. Every default works.</summary>
public abstract record ModelOptions
{
    private protected ModelOptions()
    {
    }

    /// <summary>
    /// The Matern regularity: any positive number or infinity, or null to estimate it between 0.1 and 50. The default,
    /// 5/2, is vectorized, as are 1/2, 3/2 and infinity; the others are much slower.
    /// </summary>
    public double? Nu { get; init; } = 2.5;

    /// <summary>The variance of the observation noise, in squared units of the values: zero by default, or null to estimate it.</summary>
    public double? NoiseVariance { get; init; } = 0;

    /// <summary>The values that must be predicted well. By default, the best <see cref="Quantile"/> of them.</summary>
    public Interval? RangeOfInterest { get; init; }

    /// <summary>The share of the values in the default range of interest, between 0 and 1 (the paper's alpha). Default 0.25.</summary>
    public double Quantile { get; init; } = 0.25;

    /// <summary>The number of candidate relaxation ranges, the empty one included (the paper's G). Default 10.</summary>
    public int Candidates { get; init; } = 10;

    /// <summary>How the candidates are searched.</summary>
    public RangeSearch Search { get; init; }

    /// <summary>The linear algebra to use.</summary>
    public Backend Backend { get; init; }

    /// <summary>The solver for the relaxed values.</summary>
    public QpSolver QpSolver { get; init; }

    /// <summary>Lets tests and benchmarks force a width. One that the CPU lacks is emulated.</summary>
    internal int VectorBits { get; init; } = Engine.WidestVectorBits;

    internal double? NoiseSd => NoiseVariance is double variance ? Math.Sqrt(variance) : null;

    /// <summary>Throws unless every setting is valid, and whatever it asks for is installed.</summary>
    internal virtual void Validate()
    {
        Check.That(Nu is null or > 0, null, $"Nu must be positive, not {Nu}.");
        Check.That(NoiseVariance is null or (>= 0 and <= double.MaxValue), null, $"NoiseVariance must be finite and not negative, not {NoiseVariance}.");
        Check.That(Quantile is > 0 and < 1, null, $"Quantile must lie between 0 and 1, not {Quantile}.");
        Check.That(Candidates >= 2 && Candidates <= Limits.MaxCandidates, null, $"Candidates must be from 2 to {Limits.MaxCandidates}, not {Candidates}.");
        Check.Defined(Search, nameof(Search));
        Check.Defined(Backend, nameof(Backend));
        Check.Defined(QpSolver, nameof(QpSolver));
        RangeOfInterest?.Validate(nameof(RangeOfInterest));
        if (Backend == Backend.Mkl)
        {
            _ = Native.Mkl.Library.Require();
        }

        if (QpSolver == QpSolver.Osqp)
        {
            _ = Native.Osqp.Library.Require();
        }
    }
}
