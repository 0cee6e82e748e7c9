using System.Runtime.Intrinsics;
using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates.Local;

namespace ReGP.Search.Noise;

/// <summary>
/// The front of several noisy objectives. That of the values as they were told holds mostly the luckiest. This one goes by the means of
/// the models, which are fitted on the sites that come nearest to that.
/// </summary>
internal sealed class EstimatedFront(Problem problem, History history, Standings standings, LocalModels models, StepAcquisition acquisition, WorkBudget budget)
{
    private readonly Sites _sites = history.Sites;
    private readonly Front _front = new(problem.Objectives, history.Sites.Capacity);
    private readonly LocalMemories _memories = new(problem);
    private readonly double[] _keys = new double[history.Sites.Capacity];
    private readonly int[] _rows = new int[history.Sites.Capacity];
    private readonly Vector256<double>[] _members = new Vector256<double>[history.Sites.Capacity];
    private readonly double[] _means = new double[problem.Objectives];
    private readonly double[] _gradient = new double[problem.Dimension];

    /// <summary>Its members are observations. Null if the models leave none. The standings must be up to date.</summary>
    public Front? Find()
    {
        if (!standings.HasSomethingToModel || standings.Front.Count == 0)
        {
            return null;
        }

        Span<int> rows = ChooseRows();
        _memories.Reset();
        for (int fit = 0; fit < NoiseTuning.QueryFits && (fit == 0 || budget.CanBeginFit); fit++)
        {
            _ = models.Fit(rows, standings.Best.GetValueOrDefault(), _memories);
        }

        acquisition.PoseLocalLimits();
        _front.Clear();
        foreach (int site in rows)
        {
            if (history.BreachOf(site) == 0 && models.Succeeded(site) && acquisition.LogChance(_sites.Point(site)) >= Math.Log(NoiseTuning.FeasibleChance))
            {
                _front.Offer(history.FirstTold(site), MeansAt(site));
            }
        }

        return _front.Count > 0 ? _front : null;
    }

    /// <summary>As many as there is time for, in the order in which they were told.</summary>
    private Span<int> ChooseRows()
    {
        for (int place = 0; place < standings.Front.Count; place++)
        {
            _members[place] = Scaled(standings.Front.Members[place]);
        }

        for (int i = 0; i < _sites.Count; i++)
        {
            _rows[i] = _sites.Live[i];
            _keys[i] = standings[_rows[i]].Violation + Shortfall(_rows[i]);
        }

        Sample.Sort(_keys.AsSpan(0, _sites.Count), _rows);
        Span<int> rows = _rows.AsSpan(0, models.AffordableRows(Math.Min(_sites.Count, Tuning.MostLocalRows)));
        for (int i = 0; i < rows.Length; i++)
        {
            _keys[i] = history.FirstTold(rows[i]);
        }

        Sample.Sort(_keys.AsSpan(0, rows.Length), rows);
        return rows;
    }

    /// <summary>What a site would have to gain in every objective, each over its scale, for no other to beat it.</summary>
    private double Shortfall(int site)
    {
        Vector256<double> own = Scaled(site);
        double greatest = 0;
        foreach (Vector256<double> member in _members.AsSpan(0, standings.Front.Count))
        {
            Vector256<double> gaps = own - member;
            if (Vector256.GreaterThanAll(gaps, Vector256.Create(greatest)))
            {
                greatest = Math.Min(Math.Min(gaps[0], gaps[1]), Math.Min(gaps[2], gaps[3]));
            }
        }

        return greatest;
    }

    /// <summary>A site's objectives over their scales, one to a lane. Any further lanes repeat the last.</summary>
    private Vector256<double> Scaled(int site)
    {
        Span<double> lanes = stackalloc double[Vector256<double>.Count];
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            int k = Math.Min(lane, problem.Objectives - 1);
            lanes[lane] = standings.Output(k, site) / standings.Scale(k);
        }

        return Vector256.Create<double>(lanes);
    }

    private double[] MeansAt(int site)
    {
        for (int k = 0; k < _means.Length; k++)
        {
            OutputModel model = models[k];
            _means[k] = model.Exists ? model.ValueAt(model.Differentiate(_sites.Point(site), _gradient, default).Mean, out _) : standings.Output(k, site);
        }

        return _means;
    }
}
