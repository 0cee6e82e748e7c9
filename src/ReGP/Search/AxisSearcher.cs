using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Space;
using ReGP.Surrogates;

namespace ReGP.Search;

/// <summary>
/// Moves one variable of the best point anywhere in its range, by the expected improvement of an additive model. It offers
/// nothing where that model does not fit.
/// </summary>
internal sealed class AxisSearcher(SearchSpace space, History history, Standings standings, SpreadSet spread, AdditiveSurrogate model, Gate gate, WorkBudget budget) : ISearcher
{
    /// <summary>The share of a time limit after which no further variable is tried.</summary>
    private const double Latest = 0.8;

    private readonly double[] _places = new double[PredictionBatch.Size];
    private readonly double[] _candidate = new double[space.FreeDimension];

    private ReadOnlySpan<double> Best => history.Sites.Point(standings.Best.GetValueOrDefault());

    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        int wanted = spread.Count;
        int affordable = budget.AffordableOrder(wanted, reserve: Math.Max(0, (2 * model.Effort) - 2));
        ReadOnlySpan<int> rows = spread.Choose(affordable);
        ReadOnlySpan<double> values = spread.Keys;
        if (values.IsEmpty || !model.Fit(rows[..values.Length], values, rng) || model.Unexplained > Tuning.MostUnexplained)
        {
            return null;
        }

        double greatest = double.NegativeInfinity;
        int first = rng.Below(unit.Length);
        int? promising = MostPromising(first, rng);
        for (int tried = 0; tried < unit.Length && (tried == 0 || budget.HasTime(Latest)); tried++)
        {
            int axis = (first + tried) % unit.Length;
            if (space.BlockOf(axis).Count > 1)
            {
                greatest = TryChoice(axis, greatest, unit);
            }
            else if (tried < Tuning.RandomAxes || axis == promising || double.IsNegativeInfinity(greatest))
            {
                greatest = SearchAxis(axis, greatest, rng, unit);
            }
        }

        double noiseSd = Math.Sqrt(model.Unexplained * Sample.Variance(values));
        return double.IsFinite(greatest) ? new Suggestion(new FitReport(Strategy.None, Interval.Everything, noiseSd, Nugget: 0, CutObservations: affordable < wanted)) : null;
    }

    /// <summary>Among the axes that follow those taken at random, the one along which the mean falls lowest.</summary>
    private int? MostPromising(int first, Rng rng)
    {
        int? promising = null;
        double least = 0;
        for (int tried = Tuning.RandomAxes; tried < _candidate.Length && budget.HasTime(Latest); tried++)
        {
            int axis = (first + tried) % _candidate.Length;
            double change = space.BlockOf(axis).Count > 1 ? 0 : model.LeastChange(axis, Best[axis], DrawPlaces(axis, rng));
            if (change < least)
            {
                least = change;
                promising = axis;
            }
        }

        return promising;
    }

    /// <summary>One value from each of some equal parts of an axis.</summary>
    private double[] DrawPlaces(int axis, Rng rng)
    {
        (double lower, double upper) = space.Allowed(axis);
        Scale scale = space.ScaleAlong(axis);
        for (int i = 0; i < _places.Length; i++)
        {
            double place = Math.Clamp((i + rng.Uniform()) / _places.Length, lower, upper);
            _places[i] = scale.Spacing > 0 ? scale.ToUnit(scale.FromUnit(place)) : place;
        }

        return _places;
    }

    /// <summary>Writes the axis's best point if it beats a given criterion, and returns the greater of the two.</summary>
    private double SearchAxis(int axis, double greatest, Rng rng, Span<double> unit)
    {
        Best.CopyTo(_candidate);
        space.Snap(_candidate);
        model.PredictChanges(axis, Best[axis], DrawPlaces(axis, rng));
        for (int i = 0; i < _places.Length; i++)
        {
            _candidate[axis] = _places[i];
            greatest = Offer(model.Means[i], model.Sds[i], greatest, unit);
        }

        return greatest;
    }

    /// <summary>The same for one choice of a category. It warms as the best point's own cools, and the two changes add up.</summary>
    private double TryChoice(int axis, double greatest, Span<double> unit)
    {
        Best.CopyTo(_candidate);
        space.Choose(axis, _candidate);
        double mean = 0;
        double sd = 0;
        (int first, int count) = space.BlockOf(axis);
        for (int k = first; k < first + count; k++)
        {
            if (_candidate[k] != Best[k])
            {
                model.PredictChanges(k, Best[k], _candidate.AsSpan(k, 1));
                mean += model.Means[0];
                sd = double.Hypot(sd, model.Sds[0]);
            }
        }

        return Offer(mean, sd, greatest, unit);
    }

    /// <summary>Takes the candidate, with a predicted change, if it beats a given criterion. Returns the greater of the two.</summary>
    private double Offer(double mean, double sd, double greatest, Span<double> unit)
    {
        double value = SamplingCriterion.LogImprovement(best: 0, model.NoiseSd).Evaluate(mean, sd, out _, out _);
        if (!(value > greatest) || !gate.Admits(_candidate, spread.Grain) || IsBlocked())
        {
            return greatest;
        }

        _candidate.CopyTo(unit);
        return value;
    }

    /// <summary>The model knows nothing of failures, limits and pending points, so a candidate must be nearer to a feasible site than to any of them.</summary>
    private bool IsBlocked()
    {
        double toValue = history.Sites.Points.Nearest(_candidate, out int nearest);
        return !standings[nearest].IsFeasible || Geometry.Nearest(history.Pending.Units, _candidate, out _) < toValue;
    }
}
