namespace ReGP.Observations;

/// <summary>
/// The feasible observations that no other is at least as good as in every objective, in the order in which they were told. With one
/// objective that is the best. Of equal ones it keeps the first.
/// </summary>
internal sealed class Front(int objectives, int capacity)
{
    private int[] _members = new int[objectives == 1 ? 1 : capacity];
    private double[] _values = new double[objectives == 1 ? 1 : objectives * capacity];

    public int Count { get; private set; }

    /// <summary>Their places among the observations, or their sites.</summary>
    public ReadOnlySpan<int> Members => _members.AsSpan(0, Count);

    /// <summary>Their objectives, one member after another, negated where greater is better.</summary>
    public ReadOnlySpan<double> Values => _values.AsSpan(0, Count * objectives);

    public ReadOnlySpan<double> ValuesOf(int place) => _values.AsSpan(place * objectives, objectives);

    /// <summary>The best value of an objective on the front; infinite if that is empty.</summary>
    public double Least(int objective) => -Greatest(objective, -1);

    /// <summary>The worst; minus infinity if it is empty.</summary>
    public double Greatest(int objective) => Greatest(objective, 1);

    /// <summary>Members must have been offered in rising order, as observations are.</summary>
    public bool Holds(int observation) => Members.BinarySearch(observation) >= 0;

    public void Grow(int observations)
    {
        Array.Resize(ref _members, objectives == 1 ? 1 : observations);
        Array.Resize(ref _values, objectives * _members.Length);
    }

    public void Clear() => Count = 0;

    /// <summary>Follows the removal of an observation. False if that was a member, and the front must be found again.</summary>
    public bool Renumber(int removed)
    {
        bool isIntact = !Holds(removed);
        foreach (ref int member in _members.AsSpan(0, Count))
        {
            member -= member > removed ? 1 : 0;
        }

        return isIntact;
    }

    public void Offer(int observation, ReadOnlySpan<double> values)
    {
        for (int place = 0; place < Count; place++)
        {
            if (Covers(ValuesOf(place), values))
            {
                return;
            }
        }

        int before = Count;
        Count = 0;
        for (int place = 0; place < before; place++)
        {
            if (!Covers(values, ValuesOf(place)))
            {
                Append(_members[place], ValuesOf(place));
            }
        }

        Append(observation, values);
    }

    /// <summary>Adds one that is known to belong, and to beat no member.</summary>
    public void Append(int observation, ReadOnlySpan<double> values)
    {
        values.CopyTo(_values.AsSpan(Count * objectives));
        _members[Count++] = observation;
    }

    /// <summary>Whether a is at most b in every coordinate.</summary>
    public static bool Covers(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        for (int k = 0; k < a.Length; k++)
        {
            if (a[k] > b[k])
            {
                return false;
            }
        }

        return true;
    }

    private double Greatest(int objective, double sign)
    {
        double greatest = double.NegativeInfinity;
        for (int place = 0; place < Count; place++)
        {
            greatest = Math.Max(greatest, sign * ValuesOf(place)[objective]);
        }

        return greatest;
    }
}
