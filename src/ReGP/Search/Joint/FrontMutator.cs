using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Search.Joint;

/// <summary>
/// A point of the front with one variable moved anywhere in its range. A front may come in pieces, and a model that has seen only one
/// of them has no reason to look for another.
/// </summary>
internal sealed class FrontMutator(SearchTools tools) : ISearcher
{
    /// <summary>The random moves among which the furthest from all points is taken.</summary>
    private const int Contenders = 4;

    /// <summary>The share of steps that move a variable taken at random.</summary>
    private const double AnyAxisShare = 0.4;

    private readonly double[] _candidate = new double[tools.Settings.Dimension];

    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        History history = tools.History;
        ReadOnlySpan<int> members = history.Front.Members;
        double furthest = -1;
        int axis = ChooseAxis(rng);
        for (int i = 0; i < Contenders && !members.IsEmpty; i++)
        {
            history.Told.Unit(members[rng.Below(members.Length)]).CopyTo(_candidate);
            _candidate[axis] = rng.Uniform();
            tools.Open.Snap(_candidate);
            double clearance = history.Clearance(_candidate);
            if (clearance > furthest && tools.Open.Admits(_candidate))
            {
                furthest = clearance;
                _candidate.CopyTo(unit);
            }
        }

        return furthest >= 0 ? Suggestion.Unmodelled : null;
    }

    /// <summary>Mostly the variable in which two random members differ most, since the front runs along that one.</summary>
    private int ChooseAxis(Rng rng)
    {
        ReadOnlySpan<int> members = tools.History.Front.Members;
        int axis = rng.Below(_candidate.Length);
        if (members.IsEmpty || rng.Uniform() < AnyAxisShare)
        {
            return axis;
        }

        ReadOnlySpan<double> one = tools.History.Told.Unit(members[rng.Below(members.Length)]);
        ReadOnlySpan<double> other = tools.History.Told.Unit(members[rng.Below(members.Length)]);
        for (int j = 0; j < one.Length; j++)
        {
            axis = Math.Abs(one[j] - other[j]) > Math.Abs(one[axis] - other[axis]) ? j : axis;
        }

        return axis;
    }
}
