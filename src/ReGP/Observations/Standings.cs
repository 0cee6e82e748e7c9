using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Observations;

/// <summary>The <see cref="Merit"/> of each site, and the best of them. It is all that most of a search needs to know of the outputs.</summary>
internal sealed class Standings(Problem problem, History history, Ranking ranking)
{
    /// <summary>The violation of an output that is missing, in the unit of its <see cref="Scale"/>. A measured one is nearly always less.</summary>
    private const double MissingOutput = 1e6;

    /// <summary>Any value outside its range counts for this much, whatever the scale. A subnormal number would be slow.</summary>
    private const double LeastExcess = 1e-300;

    /// <summary>The most differences of which a scale is the median.</summary>
    private const int MostDifferences = 32;

    /// <summary>The fewest observations that a model is fitted on.</summary>
    private const int FewestSites = 3;

    private readonly Sites _sites = history.Sites;
    private readonly Merit[] _merits = new Merit[history.Sites.Capacity];
    private readonly Dominance? _dominance = problem.Objectives > 1 ? new(history.Sites, problem.Objectives) : null;

    // For each site: the sum of its constraints' excesses, and the number of outputs that it lacks.
    private readonly double[] _excesses = new double[history.Sites.Capacity];
    private readonly double[] _missing = new double[history.Sites.Capacity];
    private readonly double[] _scales = new double[problem.Outputs];
    private readonly double[] _objectives = new double[problem.Objectives];

    // A scale comes from the first few sites, so that it does not shrink as a search closes in.
    private readonly double[] _differences = new double[Math.Min(2 * (problem.Dimension + 1), MostDifferences)];
    private long _version = -1;

    /// <summary>The site with the best merit, the first of equals. Null if none has an output to go by.</summary>
    public int? Best { get; private set; }

    /// <summary>The feasible sites that no other beats in every objective.</summary>
    public Front Front { get; } = new(problem.Objectives, history.Sites.Capacity);

    /// <summary>Whether enough evaluations have succeeded, with objectives that differ or a limit that is broken.</summary>
    public bool HasSomethingToModel { get; private set; }

    public bool AreAllFeasible { get; private set; }

    /// <summary>The first sites, from which the scales come. If one of them leaves, every merit may change.</summary>
    public int ScaleSites => _differences.Length + 1;

    /// <inheritdoc cref="Ranking.Order"/>
    public ReadOnlySpan<int> Order => ranking.Order;

    public Merit this[int site] => _merits[site];

    /// <summary>How much an output typically differs between points far apart.</summary>
    public double Scale(int output) => _scales[output];

    /// <summary>An oriented output of a site. It is infinite if it is missing, a penalty or an outlier.</summary>
    public double Output(int output, int site) => ranking.IsOutlier(site) ? double.PositiveInfinity : Measured(output, site);

    /// <summary>Whether a site was measured outside a constraint's range.</summary>
    public bool BreaksLimit(int site) => _excesses[site] > 0;

    /// <summary>Whether every <see cref="Output"/> of a site is finite.</summary>
    public bool HasAllOutputs(int site) => _missing[site] == 0;

    /// <summary>How far a value lies outside a constraint's range, in its <see cref="Scale"/>. Zero if it is missing.</summary>
    public double Excess(int output, double value) =>
        double.IsFinite(value) && problem.Goals[output].Range is Interval range && !range.Contains(value)
            ? Math.Clamp(range.Excess(value) / _scales[output], LeastExcess, Limits.LargestValue)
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

        _excesses.AsSpan(0, _sites.Slots).Clear();
        _missing.AsSpan(0, _sites.Slots).Clear();
        for (int output = problem.Objectives; output < _scales.Length; output++)
        {
            AddExcesses(output);
        }

        int usable = 0;
        Merit record = Merit.Worst;
        Best = null;
        AreAllFeasible = true;
        foreach (int site in _sites.Live)
        {
            Merit merit = Judge(site);
            _merits[site] = merit;
            (record, Best) = merit.IsBetterThan(record) ? (merit, site) : (record, Best);
            usable += merit.IsUsable ? 1 : 0;
            AreAllFeasible &= merit.IsFeasible;
            anyDiffer |= BreaksLimit(site);
        }

        HasSomethingToModel = anyDiffer && usable >= FewestSites;
        FindFront();
    }

    /// <summary>Adds one constraint's <see cref="Excess"/> at every site, with one site to a lane.</summary>
    private void AddExcesses(int output)
    {
        ReadOnlySpan<double> values = _sites.Values(output);
        ReadOnlySpan<Vector256<double>> lanes = MemoryMarshal.Cast<double, Vector256<double>>(values);
        Span<Vector256<double>> excesses = MemoryMarshal.Cast<double, Vector256<double>>(_excesses.AsSpan());
        Span<Vector256<double>> missing = MemoryMarshal.Cast<double, Vector256<double>>(_missing.AsSpan());
        (double lower, double upper) = problem.Goals[output].Range.GetValueOrDefault();
        Vector256<double> scale = Vector256.Create(_scales[output]);
        for (int i = 0; i < lanes.Length; i++)
        {
            Vector256<double> isKnown = Vector256.LessThan(lanes[i], Vector256.Create(double.PositiveInfinity));
            Vector256<double> beyond = Vector256.MaxNative(Vector256.Create(lower) - lanes[i], lanes[i] - Vector256.Create(upper));
            Vector256<double> excess = Vector256.ClampNative(beyond / scale, Vector256.Create(LeastExcess), Vector256.Create(Limits.LargestValue));
            excesses[i] += excess & isKnown & Vector256.GreaterThan(beyond, default);
            missing[i] += Vector256.AndNot(Vector256<double>.One, isKnown);
        }

        for (int site = lanes.Length * Vector256<double>.Count; site < values.Length; site++)
        {
            _excesses[site] += Excess(output, values[site]);
            _missing[site] += double.IsFinite(values[site]) ? 0 : 1;
        }
    }

    /// <summary>Adds a site's objectives to what its constraints gave.</summary>
    private Merit Judge(int site)
    {
        if (ranking.IsOutlier(site))
        {
            (_excesses[site], _missing[site]) = (0, _scales.Length);
            return Merit.Worst;
        }

        double sum = 0;
        double missing = _missing[site];
        for (int output = 0; output < _objectives.Length; output++)
        {
            double value = Measured(output, site);
            missing += double.IsFinite(value) ? 0 : 1;
            sum += _objectives.Length == 1 ? problem.Goal.Key(value) : Math.Clamp(value / _scales[output], -Limits.LargestValue, Limits.LargestValue);
        }

        double outside = problem.Space.Window.IsNarrowed ? problem.Space.DistanceFromWindow(_sites.Point(site)) : 0;
        double violation = history.BreachOf(site) + outside + _excesses[site];
        _missing[site] = missing;
        return missing == _scales.Length ? Merit.Worst : new Merit(violation + (missing * MissingOutput), sum);
    }

    private double Measured(int output, int site) => output == 0 && ranking.HasFailed(site) ? double.PositiveInfinity : _sites.Values(output)[site];

    private void FindFront()
    {
        Front.Clear();
        if (_dominance is null)
        {
            if (Best is int best && _merits[best].IsFeasible)
            {
                Front.Append(best, ObjectivesOf(best));
            }

            return;
        }

        foreach (int site in _sites.Live)
        {
            _dominance.Set(site, _merits[site].IsFeasible ? ObjectivesOf(site) : []);
        }

        foreach (int site in _sites.Live)
        {
            if (_dominance.IsUnbeaten(site))
            {
                Front.Append(site, ObjectivesOf(site));
            }
        }
    }

    private double[] ObjectivesOf(int site)
    {
        for (int output = 0; output < _objectives.Length; output++)
        {
            _objectives[output] = _sites.Values(output)[site];
        }

        return _objectives;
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
