using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Observations;

/// <summary>The <see cref="Merit"/> of each site, and the best of them. It is all that most of a search needs to know of the outputs.</summary>
internal sealed class Standings(Problem problem, History history, Ranking ranking)
{
    /// <summary>The violation of an output that is missing, in the unit of its <see cref="Scale"/>. A measured one is nearly always less.</summary>
    private const double MissingOutput = 1e6;

    /// <summary>The fewest observations that a model is fitted on.</summary>
    private const int FewestSites = 3;

    private readonly Sites _sites = history.Sites;
    private readonly Merit[] _merits = new Merit[history.Sites.Capacity];
    private readonly double[] _scales = new double[problem.Outputs];
    private readonly double[] _objectives = new double[problem.Objectives];

    // A scale comes from the first few sites, so that it does not shrink as a search closes in.
    private readonly double[] _differences = new double[2 * (problem.Dimension + 1)];
    private long _version = -1;

    /// <summary>The site with the best merit, the first of equals. Null if none has an output to go by.</summary>
    public int? Best { get; private set; }

    /// <summary>The feasible sites that no other beats in every objective.</summary>
    public Front Front { get; } = new(problem.Objectives, history.Sites.Capacity);

    /// <summary>Whether enough evaluations have succeeded, with objectives that differ or a limit that is broken.</summary>
    public bool HasSomethingToModel { get; private set; }

    /// <inheritdoc cref="Ranking.Order"/>
    public ReadOnlySpan<int> Order => ranking.Order;

    public Merit this[int site] => _merits[site];

    /// <summary>How much an output typically differs between points far apart.</summary>
    public double Scale(int output) => _scales[output];

    /// <summary>An oriented output of a site. It is infinite if it is missing, a penalty or an outlier.</summary>
    public double Output(int output, int site) =>
        ranking.IsOutlier(site) || (output == 0 && ranking.HasFailed(site)) ? double.PositiveInfinity : _sites.Values(output)[site];

    /// <summary>Whether a site was measured outside a constraint's range.</summary>
    public bool BreaksLimit(int site)
    {
        for (int output = problem.Objectives; output < problem.Outputs; output++)
        {
            if (Excess(output, Output(output, site)) > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>How far a value lies outside a constraint's range, in its <see cref="Scale"/>. Zero if it is missing.</summary>
    public double Excess(int output, double value) =>
        double.IsFinite(value) && problem.Goals[output].Range is Interval range && !range.Contains(value)
            ? Math.Clamp(range.Excess(value) / _scales[output], double.Epsilon, Limits.LargestValue)
            : 0;

    /// <summary>Follows the history. It updates the ranking too.</summary>
    public void Update()
    {
        if (_version == history.Version)
        {
            return;
        }

        _version = history.Version;
        ranking.Update();
        bool anyDiffer = false;
        for (int output = 0; output < _scales.Length; output++)
        {
            double? difference = TypicalDifference(output);
            _scales[output] = difference ?? 1;
            anyDiffer |= difference is not null && output < problem.Objectives;
        }

        int usable = 0;
        Best = null;
        Front.Clear();
        foreach (int site in _sites.Live)
        {
            Judge(site);
            usable += _merits[site].IsUsable ? 1 : 0;
            anyDiffer = anyDiffer || BreaksLimit(site);
        }

        HasSomethingToModel = anyDiffer && usable >= FewestSites;
    }

    private void Judge(int site)
    {
        double violation = history.BreachOf(site) + problem.Space.DistanceFromWindow(_sites.Point(site));
        double sum = 0;
        int missing = 0;
        for (int output = 0; output < _scales.Length; output++)
        {
            double value = Output(output, site);
            missing += double.IsFinite(value) ? 0 : 1;
            if (output < _objectives.Length)
            {
                _objectives[output] = value;
                sum += Math.Clamp(value / _scales[output], -Limits.LargestValue, Limits.LargestValue);
            }

            violation += Excess(output, value);
        }

        var merit = new Merit(violation + (missing * MissingOutput), _objectives.Length == 1 ? problem.Goal.Key(_objectives[0]) : sum);
        _merits[site] = missing == _scales.Length ? Merit.Worst : merit;
        if (_merits[site].IsBetterThan(Best is int best ? _merits[best] : Merit.Worst))
        {
            Best = site;
        }

        if (merit.IsFeasible)
        {
            Front.Offer(site, _objectives);
        }
    }

    /// <summary>The median of the first few differences from the first value that are not zero. Null if all are.</summary>
    private double? TypicalDifference(int output)
    {
        double first = double.PositiveInfinity;
        int count = 0;
        for (int i = 0; i < _sites.Count && count < _differences.Length; i++)
        {
            double value = Output(output, _sites.Live[i]);
            first = double.IsFinite(first) ? first : value;
            if (double.IsFinite(value) && value != first)
            {
                _differences[count++] = Math.Abs(value - first);
            }
        }

        Sample.Sort(_differences.AsSpan(0, count));
        return count > 0 ? _differences[count / 2] : null;
    }
}
