using ReGP.Acquisition;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Space;
using ReGP.State;
using ReGP.Surrogates;

namespace ReGP.Search;

/// <summary>
/// Moves one variable of the best point anywhere in its range, by the expected improvement of an additive model. It offers
/// nothing where that model does not fit.
/// </summary>
internal sealed class AxisSearcher(SearchTools tools) : ISearcher, IStateful
{
    /// <summary>The greatest share of the values' variance that the model may leave unexplained.</summary>
    private const double MostUnexplained = 0.1;

    /// <summary>The share of a time limit after which no further variable is tried.</summary>
    private const double Deadline = 0.8;

    private readonly AdditiveSurrogate _model = new(tools.Engine, tools.History, tools.Budget, Math.Min(SpreadSet.MostSites, tools.History.Sites.Capacity));
    private readonly double[] _places = new double[PredictionBatch.Size];
    private readonly double[] _candidate = new double[tools.Settings.Dimension];

    private SearchSpace Space => tools.History.Space;

    private ReadOnlySpan<double> Best => tools.History.Sites.Point(tools.Ranking.Order[0]);

    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        int wanted = tools.Spread.Count;
        int affordable = tools.Budget.AffordableOrder(wanted, reserve: Math.Max(0, (2 * _model.Effort) - 2));
        ReadOnlySpan<int> rows = tools.Spread.Choose(affordable);
        ReadOnlySpan<double> values = tools.Spread.Keys;
        if (!_model.Fit(rows[..values.Length], values, rng) || _model.Unexplained > MostUnexplained)
        {
            return null;
        }

        int first = rng.Below(unit.Length);
        int tried = 0;
        double greatest = double.NegativeInfinity;
        for (; tried < unit.Length && (tried == 0 || tools.Budget.Used < Deadline); tried++)
        {
            int axis = (first + tried) % unit.Length;
            greatest = Space.BlockOf(axis).Count > 1 ? TryChoice(axis, greatest, unit) : SearchAxis(axis, greatest, rng, unit);
        }

        var fit = new FitReport(Strategy.None, Interval.Everything, tools.Model.Memory.NoiseSd, Nugget: 0, CutObservations: affordable < wanted);
        return double.IsFinite(greatest) ? new Suggestion(fit, CutMaximization: tried < unit.Length) : null;
    }

    /// <summary>The model's parameters name no site, so they stay.</summary>
    public void Reset()
    {
    }

    public void Forget(int site)
    {
    }

    public void Save(StateWriter writer) => _model.Save(writer);

    public void Restore(ref StateReader reader) => _model.Restore(ref reader);

    /// <summary>Writes the axis's best point if it beats a given criterion, and returns the greater of the two.</summary>
    private double SearchAxis(int axis, double greatest, Rng rng, Span<double> unit)
    {
        Best.CopyTo(_candidate);
        for (int i = 0; i < _places.Length; i++)
        {
            _candidate[axis] = (i + rng.Uniform()) / _places.Length;
            Space.Snap(_candidate);
            _places[i] = _candidate[axis];
        }

        _model.PredictChanges(axis, Best[axis], _places);
        for (int i = 0; i < _places.Length; i++)
        {
            _candidate[axis] = _places[i];
            greatest = Offer(_model.Means[i], _model.Sds[i], greatest, unit);
        }

        return greatest;
    }

    /// <summary>The same for one choice of a category. It warms as the best point's own cools, and the two changes add up.</summary>
    private double TryChoice(int axis, double greatest, Span<double> unit)
    {
        Best.CopyTo(_candidate);
        Space.Choose(axis, _candidate);
        double mean = 0;
        double sd = 0;
        (int first, int count) = Space.BlockOf(axis);
        for (int k = first; k < first + count; k++)
        {
            if (_candidate[k] != Best[k])
            {
                _model.PredictChanges(k, Best[k], _candidate.AsSpan(k, 1));
                mean += _model.Means[0];
                sd = double.Hypot(sd, _model.Sds[0]);
            }
        }

        return Offer(mean, sd, greatest, unit);
    }

    /// <summary>Takes the candidate, with a predicted change, if it beats a given criterion. Returns the greater of the two.</summary>
    private double Offer(double mean, double sd, double greatest, Span<double> unit)
    {
        double value = Utility.LogImprovement(best: 0, _model.NoiseSd).Evaluate(mean, sd, out _, out _);
        if (!(value > greatest) || !tools.Coarse.Admits(_candidate) || IsBlocked())
        {
            return greatest;
        }

        _candidate.CopyTo(unit);
        return value;
    }

    /// <summary>The model knows nothing of failures and pending points, so a candidate must be nearer to a value than to any of them.</summary>
    private bool IsBlocked()
    {
        History history = tools.History;
        double toValue = Geometry.Nearest(history.Sites.Points, _candidate, out int nearest);
        return tools.Ranking.HasFailed(nearest) || Geometry.Nearest(history.Pending.Units, _candidate, out _) < toValue;
    }
}
