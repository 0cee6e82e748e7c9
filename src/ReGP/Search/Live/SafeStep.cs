using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates.Plant;

namespace ReGP.Search.Live;

/// <summary>
/// Among the points near a given one that the models call safe, that with the least mean less some deviations, as in the safe upper confidence
/// bound of Sui and others (2015). If none is safe, it is the one that is likeliest to be within the limits. That leaves a point which is
/// known to break one, where the least bound would stay, for fear of the unknown.
/// </summary>
internal sealed class SafeStep
{
    /// <summary>A solver ends on a limit to within this, in the output's unit, so it aims that far inside.</summary>
    private const double Slack = 1e-4;

    /// <summary>Among unsafe points the chance of a breach decides, and the excess only where that cannot tell them apart.</summary>
    private const double DangerWeight = 1e3;

    /// <summary>The shares of a time limit after which no more candidates are drawn, and a safe one is not polished.</summary>
    private const double LatestDraw = 0.65, LatestPolish = 0.75;

    /// <summary>The region reaches this many times the spacing of a discrete variable, so that it holds the next value.</summary>
    private const double DiscreteReach = 1.2;

    private readonly Problem _problem;
    private readonly Hazards _hazards;
    private readonly StepAcquisition _acquisition;
    private readonly Polisher _polisher;
    private readonly Gate _gate;
    private readonly WorkBudget _budget;
    private readonly Ellipsoid _region;
    private readonly Triangle _map;
    private readonly CriterionTerm _gain;
    private readonly SafetyBound[] _bounds;

    // One for each constraint, and last that of the hazards.
    private readonly LimitTerm[] _limits;
    private readonly double[] _candidates;
    private readonly double[] _excesses = new double[PredictionBatch.Size];
    private readonly double[] _violations = new double[PredictionBatch.Size];
    private readonly double[] _dangers = new double[PredictionBatch.Size];
    private readonly double[] _gains = new double[PredictionBatch.Size];
    private readonly double[] _sds = new double[PredictionBatch.Size];
    private Merit _best;

    public SafeStep(Problem problem, PlantModels models, Hazards hazards, StepAcquisition acquisition, Polisher polisher, Gate gate, WorkBudget budget)
    {
        int d = problem.Dimension;
        _problem = problem;
        _hazards = hazards;
        _acquisition = acquisition;
        _polisher = polisher;
        _gate = gate;
        _budget = budget;
        _region = new Ellipsoid(problem.Space);
        _map = Triangle.Identity(d);
        _gain = new CriterionTerm(models[0], d);
        _bounds = [.. Enumerable.Range(1, problem.Outputs - 1).Select(output => new SafetyBound(models[output], problem.Goals[output].Range.GetValueOrDefault(), d))];
        _limits = [.. _bounds.Append<Surrogates.ISurrogate>(hazards).Select(bound => new LimitTerm(bound, d) { Range = new Interval(double.NegativeInfinity, -Slack) })];
        _candidates = new double[PredictionBatch.Size * d];
    }

    /// <summary>Whether the last point that it wrote is safe.</summary>
    public bool IsSafe => _best.IsFeasible;

    private ReadOnlySpan<LimitTerm> Limits => _limits.AsSpan(0, _bounds.Length + (_hazards.Any ? 1 : 0));

    /// <summary>Writes the point. False if the known constraints admit none that it tried. The models must be prepared.</summary>
    /// <param name="from">The centre of the region.</param>
    /// <param name="radius">Its radius.</param>
    /// <param name="optimism">The deviations that are taken off the objective's mean.</param>
    /// <param name="margin">Those that are added to each constraint's.</param>
    /// <param name="rng">The source of the candidates.</param>
    /// <param name="unit">Receives the point.</param>
    public bool Take(ReadOnlySpan<double> from, double radius, double optimism, double margin, Rng rng, Span<double> unit)
    {
        Pose(from, radius, optimism, margin);
        int count = 0;
        for (; count < PredictionBatch.Size && _gate.MayDrawMore(count, LatestDraw); count++)
        {
            _ = _region.Draw(count, parents: null, rng, Candidate(count));
            _gate.Snap(Candidate(count));
        }

        _best = Merit.Worst;
        Offer(count, unit);

        // Safety comes before the time limit: the search for a safe point is never cut short.
        double deadline = IsSafe ? Deadline.End : double.PositiveInfinity;
        if (_best.IsUsable && (!IsSafe || _budget.HasTime(LatestPolish)))
        {
            unit.CopyTo(Candidate(0));
            double scale = Math.Max(_region.DistanceOf(unit), LiveTuning.PolishingScale * radius);
            _polisher.Solve(_gain, new Climb(_region, scale, deadline, HoldsDiscrete: true), Candidate(0));
            Offer(count: 1, unit);
        }

        return _best.IsUsable;
    }

    private Span<double> Candidate(int index) => _candidates.AsSpan(index * _map.Order, _map.Order);

    private void Pose(ReadOnlySpan<double> from, double radius, double optimism, double margin)
    {
        // Where held values have changed, the best point has moved about as far.
        from.CopyTo(Candidate(0));
        _gate.Snap(Candidate(0));
        radius = Math.Min(radius + Math.Sqrt(Geometry.SquaredDistance(from, Candidate(0))), LiveTuning.GreatestRadius);
        for (int j = 0; j < _map.Order; j++)
        {
            _map[j, j] = Math.Min(1, radius / (DiscreteReach * _problem.Space.Spacing[j]));
        }

        _region.Shape(Candidate(0), _map, scale: 1, radius);
        _region.Centre.CopyTo(_region.Focus, 0);
        _gain.Criterion = SamplingCriterion.LowerBound(optimism);
        foreach (SafetyBound bound in _bounds)
        {
            bound.Margin = margin;
        }

        _acquisition.PoseLimits(Limits);
    }

    /// <summary>Writes the best of the first candidates, if it beats the best so far.</summary>
    private void Offer(int count, Span<double> unit)
    {
        Array.Clear(_violations);
        Array.Clear(_dangers);
        Array.Clear(_gains);
        foreach (LimitTerm limit in Limits)
        {
            Span<double> excesses = _excesses.AsSpan(0, count);
            limit.Model.Predict(_candidates, excesses, _sds);
            (limit.Model as SafetyBound)?.AddDangers(excesses, _dangers);
            for (int i = 0; i < count; i++)
            {
                _violations[i] += Math.Max(0, excesses[i]);
            }
        }

        _gain.AddTo(_candidates, double.NegativeInfinity, _gains.AsSpan(0, count));
        for (int i = 0; i < count; i++)
        {
            var merit = new Merit(_violations[i] > 0 ? _violations[i] + (DangerWeight * _dangers[i]) : 0, -_gains[i]);
            if (merit.IsBetterThan(_best) && _gate.Passes(Candidate(i)))
            {
                _best = merit;
                Candidate(i).CopyTo(unit);
            }
        }
    }
}
