using ReGP.Numerics;

namespace ReGP;

/// <summary>The settings of <see cref="Model.Fit"/>. A parameter left null is estimated by maximum likelihood.</summary>
public sealed record FitOptions : ModelOptions
{
    /// <summary>Whether greater values are better, so that the default range of interest holds the greatest and the least are relaxed.</summary>
    public bool Maximize { get; init; }

    /// <summary>The disjoint intervals in which values are relaxed: empty for a plain Gaussian process, or null to select them.</summary>
    public IReadOnlyList<Interval>? RelaxationRange { get; init; }

    /// <summary>The correlation length of each variable, in that variable's unit.</summary>
    public IReadOnlyList<double>? Rho { get; init; }

    /// <summary>The constant mean, in the unit of the values.</summary>
    public double? Mean { get; init; }

    /// <summary>The process variance, in squared units of the values.</summary>
    public double? Variance { get; init; }

    internal override void Validate()
    {
        base.Validate();
        _ = Interval.Union(RelaxationRange ?? [], nameof(RelaxationRange));
        Check.That(Math.Abs(Mean ?? 0) <= Limits.LargestValue, null, $"Mean must be finite and at most 1e300 in size, not {Mean}.");
        Check.Positive(Variance ?? 1, nameof(Variance));
        foreach (double rho in Rho ?? [])
        {
            Check.Positive(rho, nameof(Rho));
        }
    }
}
