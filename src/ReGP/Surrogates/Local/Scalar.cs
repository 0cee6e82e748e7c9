namespace ReGP.Surrogates.Local;

/// <summary>One of the few parameters of a local model that are not its metric.</summary>
/// <param name="Start">Its value in a new search.</param>
/// <param name="Drift">The deviation of its prior around the last step's value.</param>
/// <param name="Least">Its lower bound.</param>
/// <param name="Greatest">Its upper bound.</param>
internal readonly record struct Scalar(double Start, double Drift, double Least, double Greatest)
{
    /// <summary>The place in <see cref="All"/> of the logarithm of the correlation length, in radii of the neighbourhood.</summary>
    public const int Length = 0;

    /// <summary>That of the logarithm of the variance of the bowl's depth, over the process's.</summary>
    public const int Bowl = 1;

    /// <summary>That of the exponent of the <see cref="ValueWarp"/>.</summary>
    public const int Power = 2;

    /// <summary>That of the logarithm of its offset.</summary>
    public const int Offset = 3;

    /// <summary>That of the logarithm of the variance of what is too fine to resolve, noise or ripples, over the process's.</summary>
    public const int Roughness = 4;

    /// <summary>Those of the logarithms of the variances of the trend's coefficients, over the process's.</summary>
    public const int Linear = 5, Quadratic = 6;

    public const int Count = 7;

    private static readonly Scalar[] Table =
    [
        // A long length acts as a quadratic does. Past the upper bound, only rounding would be left to fit.
        new(Start: 2.2, Drift: 0.7, Least: -1.2, Greatest: 4),

        // A deeper bowl would bend the metric to explain every value.
        new(Start: 1.5, Drift: 1.5, Least: -20, Greatest: 2.5),

        // From a logarithm to a square, starting with the values as they are.
        new(Start: 1, Drift: 0.15, Least: 0, Greatest: 2),
        new(Start: 0, Drift: 0.5, Least: -8, Greatest: 2),

        // None at first.
        new(Start: -35, Drift: 2, Least: -35, Greatest: 0),

        // At first no more than the Matern term has of its own. At the upper bounds the trend all but replaces it.
        new(Start: -4, Drift: 2, Least: -8, Greatest: 10),
        new(Start: -8, Drift: 2, Least: -12, Greatest: 6),
    ];

    public static ReadOnlySpan<Scalar> All => Table;

    public double Clamp(double value) => Math.Clamp(value, Least, Greatest);
}
