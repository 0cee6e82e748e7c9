using ReGP.Defaults;

namespace ReGP.Surrogates.Local;

/// <summary>
/// The bounds on which evaluations fail and never succeed, as a logarithm or a quotient does at zero. No smooth model could place a
/// region so thin, and a solver goes straight back to it.
/// </summary>
internal sealed class FatalBounds(int dimension)
{
    // For the lower and then the upper bound of each variable.
    private readonly Verdict[] _verdicts = new Verdict[2 * dimension];

    private enum Verdict
    {
        Untried,
        Fatal,
        Safe,
    }

    public void Clear() => Array.Clear(_verdicts);

    public void Add(ReadOnlySpan<double> point, bool succeeded)
    {
        for (int bound = 0; bound < _verdicts.Length; bound++)
        {
            if (IsOn(bound, point) && _verdicts[bound] != Verdict.Safe)
            {
                _verdicts[bound] = succeeded ? Verdict.Safe : Verdict.Fatal;
            }
        }
    }

    public bool Explains(ReadOnlySpan<double> point)
    {
        for (int bound = 0; bound < _verdicts.Length; bound++)
        {
            if (_verdicts[bound] == Verdict.Fatal && IsOn(bound, point))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The values that a step from a given one may reach.</summary>
    public Interval Allowed(int variable, double from) => new(
        _verdicts[2 * variable] == Verdict.Fatal ? double.Lerp(from, 0, Tuning.FatalApproach) : 0,
        _verdicts[(2 * variable) + 1] == Verdict.Fatal ? double.Lerp(from, 1, Tuning.FatalApproach) : 1);

    private static bool IsOn(int bound, ReadOnlySpan<double> point) => point[bound / 2] == bound % 2;
}
