using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Search;

/// <summary>
/// A point of the front with one variable moved anywhere in its range. A front may come in pieces, and a model that has seen only one
/// of them has no reason to look for another.
/// </summary>
internal sealed class FrontMutator(History history, Front front, Gate gate, int dimension) : ISearcher
{
    private readonly double[] _candidate = new double[dimension];

    /// <summary>The furthest from all points, of a few random moves.</summary>
    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        double furthest = -1;
        int axis = ChooseAxis(rng);
        for (int i = 0; i < Tuning.Contenders; i++)
        {
            AnyMember(rng).CopyTo(_candidate);
            _candidate[axis] = rng.Uniform();
            gate.Snap(_candidate);
            double clearance = history.Clearance(_candidate);
            if (clearance > furthest && gate.Admits(_candidate, grain: 0))
            {
                furthest = clearance;
                _candidate.CopyTo(unit);
            }
        }

        return furthest >= 0 ? Suggestion.Unmodelled : null;
    }

    private ReadOnlySpan<double> AnyMember(Rng rng) => history.Sites.Point(front.Members[rng.Below(front.Count)]);

    /// <summary>Mostly the variable in which two random members differ most, since the front runs along that one.</summary>
    private int ChooseAxis(Rng rng)
    {
        int axis = rng.Below(dimension);
        if (rng.Uniform() < Tuning.AnyAxisShare)
        {
            return axis;
        }

        ReadOnlySpan<double> one = AnyMember(rng);
        ReadOnlySpan<double> other = AnyMember(rng);
        for (int j = 0; j < dimension; j++)
        {
            axis = Math.Abs(one[j] - other[j]) > Math.Abs(one[axis] - other[axis]) ? j : axis;
        }

        return axis;
    }
}
