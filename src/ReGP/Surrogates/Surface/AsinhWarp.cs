namespace ReGP.Surrogates.Surface;

/// <summary>
/// An output as its response surface sees it: y = b asinh((v - anchor) / (b height)). It is a line within b heights of the anchor and a
/// logarithm beyond, so a small b evens out a noise that grows with the value, and tames huge values on either side.
/// </summary>
/// <param name="Anchor">Where the values matter most.</param>
/// <param name="Height">Their typical distance from there.</param>
/// <param name="Bend">b.</param>
internal readonly record struct AsinhWarp(double Anchor, double Height, double Bend)
{
    /// <summary>A ratio beyond this counts as this, so that its square is finite.</summary>
    private const double GreatestRatio = 1e100;

    public double Of(double value) => double.IsInfinity(value) ? value : Bend * Math.Asinh(Ratio(value));

    public double ValueAt(double warped) => Math.Clamp(Anchor + (Bend * Height * Math.Sinh(warped / Bend)), -Limits.LargestValue, Limits.LargestValue);

    /// <summary>The change in the value for a unit of y, in heights.</summary>
    public double StretchAt(double value) => Math.Sqrt(1 + (Ratio(value) * Ratio(value)));

    /// <summary>A small change in y near a value, as one in the value.</summary>
    public double ToChange(double change, double value) => change * Height * StretchAt(value);

    private double Ratio(double value) => Math.Clamp((value - Anchor) / Height / Bend, -GreatestRatio, GreatestRatio);
}
