namespace ReGP.Modeling;

/// <summary>What one fit hands to the next on nearly the same data.</summary>
internal sealed class WarmStart(int parameters, int capacity)
{
    /// <summary>False until a fit has written the rest.</summary>
    public bool IsSet { get; set; }

    public double[] Theta { get; } = new double[parameters];

    public double[] InverseHessian { get; } = new double[parameters * parameters];

    /// <summary>The active set of the relaxed values, by site.</summary>
    public sbyte[] Sides { get; } = new sbyte[capacity];

    public void CopyFrom(WarmStart other)
    {
        IsSet = other.IsSet;
        other.Theta.CopyTo(Theta, 0);
        other.InverseHessian.CopyTo(InverseHessian, 0);
        other.Sides.CopyTo(Sides, 0);
    }
}
