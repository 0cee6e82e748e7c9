namespace ReGP.Surrogates.Local;

/// <summary>
/// The part of a <see cref="LocalCovariance"/> that is a polynomial with normal coefficients: c |p|^2 |p'|^2 for the bowl, and
/// t(s) = a s + b s^2 for a trend of degree two, where s = p . p'.
/// </summary>
/// <param name="Bowl">c.</param>
/// <param name="Linear">a.</param>
/// <param name="Quadratic">b.</param>
internal readonly record struct PolynomialTerms(double Bowl, double Linear, double Quadratic)
{
    /// <summary>Their variance at a point, given |p|^2.</summary>
    public double VarianceAt(double square) => square * (Linear + ((Quadratic + Bowl) * square));

    /// <summary>Its derivative in |p|^2.</summary>
    public double SlopeAt(double square) => Linear + (2 * (Quadratic + Bowl) * square);
}
