namespace ReGP.Acquisition;

/// <summary>What a point of the unit box is worth evaluating, or one term of that. Greater is better.</summary>
internal interface IAcquisition
{
    /// <summary>The size of a meaningful change near the point last evaluated. It is one for a logarithm.</summary>
    double Unit => 1;

    /// <summary>Adds its value at each of a batch of points.</summary>
    /// <param name="points">As many as there are scores, one after another.</param>
    /// <param name="bar">A score that cannot exceed this may become minus infinity, which saves computing it.</param>
    /// <param name="scores">The sum of the terms before this one.</param>
    void AddTo(ReadOnlySpan<double> points, double bar, Span<double> scores);

    /// <summary>Returns its value at one point, and writes its gradient.</summary>
    double Evaluate(ReadOnlySpan<double> point, Span<double> gradient);
}
