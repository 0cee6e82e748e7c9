namespace ReGP.Modeling;

/// <summary>
/// Which parameters are fixed, and the layout of the vector theta that holds the rest: log rho, then log nu,
/// then one amplitude if there is noise. The mean and a noiseless variance have closed forms and are never in it.
/// </summary>
/// <param name="Dimension">The number of variables.</param>
/// <param name="Rho">In box widths; null to estimate.</param>
/// <param name="Nu">Null to estimate.</param>
/// <param name="Mean">Null to estimate.</param>
/// <param name="Sd">The process's standard deviation; null to estimate.</param>
/// <param name="NoiseSd">Zero for none; null to estimate.</param>
internal readonly record struct Parameters(int Dimension, double[]? Rho, double? Nu, double? Mean, double? Sd, double? NoiseSd)
{
    public int RhoCount => Rho is null ? Dimension : 0;

    /// <summary>The amplitude is log(noise variance / variance) if the noise is estimated, and otherwise log(variance / spread^2).</summary>
    public bool HasAmplitude => NoiseSd is null || (NoiseSd > 0 && Sd is null);

    public int Count => RhoCount + (Nu is null ? 1 : 0) + (HasAmplitude ? 1 : 0);

    /// <summary>The noise variance over the process's. It is capped where the noise is all there is, so that a factorization cannot overflow.</summary>
    public static double NoiseRatio(double noiseSd, double sd)
    {
        double relative = Math.Min(noiseSd / sd, 1e30);
        return relative * relative;
    }

    public void GetBounds(Span<double> lower, Span<double> upper)
    {
        lower[..RhoCount].Fill(Math.Log(1e-3));
        upper[..RhoCount].Fill(Math.Log(1e3));
        if (Nu is null)
        {
            (lower[RhoCount], upper[RhoCount]) = (Math.Log(0.1), Math.Log(50));
        }

        if (HasAmplitude)
        {
            (lower[Count - 1], upper[Count - 1]) = NoiseSd is null ? (-30, 6) : (-14, 40);
        }
    }

    /// <summary>Writes an isotropic start, where rho is a multiple of half the box's diagonal.</summary>
    public void GetStart(double rho, Span<double> theta)
    {
        theta[..RhoCount].Fill(Math.Log(rho * Math.Sqrt(Dimension) / 2));
        if (Nu is null)
        {
            theta[RhoCount] = Math.Log(2);
        }

        if (HasAmplitude)
        {
            theta[Count - 1] = NoiseSd is null ? -3 : 0;
        }
    }
}
