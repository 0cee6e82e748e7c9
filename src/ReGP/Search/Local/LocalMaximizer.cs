using ReGP.Acquisition;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Space;
using ReGP.Surrogates.Local;

namespace ReGP.Search.Local;

/// <summary>
/// Maximizes log EI plus the log chance of success in a ball of a local model's metric. It descends the mean, draws candidates
/// around both the centre and where that ends, and polishes the best. Points are offsets from the centre until the end.
/// </summary>
internal sealed class LocalMaximizer(LocalSurrogate model, IDomain domain, SearchSpace space, WorkBudget budget, int dimension) : IObjective
{
    /// <summary>A fitted metric makes the model too sure of itself. Without this factor on its deviation, steps shrink too soon.</summary>
    private const double Doubt = 1.7;

    /// <summary>Candidates lie from this share of the ball's radius up to all of it, evenly on a log scale.</summary>
    private const double ShortestStep = 0.02;

    /// <summary>No gradient leads from one choice of a category to another, so with them more candidates are drawn.</summary>
    private const int Batches = 2, BatchesWithCategories = 6;

    /// <summary>With categories, the chance that a candidate makes one more jump, and how many radii away its jumps may take it.</summary>
    private const double JumpChance = 0.65, JumpReach = 3;

    /// <summary>The most cells that one jump takes an ordered variable.</summary>
    private const double LongestJump = 2;

    /// <summary>The shares of a time limit at which the descent, and then all the rest, must stop.</summary>
    private const double DescentDeadline = 0.75, Deadline = 0.9;

    /// <summary>The gains at which the descent of the mean and the polishing of log EI stop.</summary>
    private const double MeanTolerance = 1e-12, PolishTolerance = 1e-3;

    // BFGS needs about one evaluation for each variable. The polishing decides the point, so it gets more.
    private readonly int _descentEvaluations = 10 + dimension;
    private readonly int _polishEvaluations = 12 + (3 * dimension / 2);

    private readonly BallDescent _descent = new(dimension);
    private readonly double[] _candidates = new double[PredictionBatch.Size * dimension];
    private readonly double[] _lowest = new double[dimension];
    private readonly double[] _best = new double[dimension];
    private readonly double[] _trial = new double[dimension];
    private readonly double[] _image = new double[dimension];
    private readonly double[] _point = new double[dimension];
    private readonly double[] _sdGradient = new double[dimension];
    private bool _descendsMean;
    private double _radius;
    private double _bestValue;

    /// <summary>Whether the deadline ended the last search early.</summary>
    public bool WasCut { get; private set; }

    /// <summary>The expected improvement of the last point, in the unit of the values.</summary>
    public double Gain => Math.Exp(_bestValue) * model.Unit;

    /// <summary>Its distance from the centre in the unit box.</summary>
    public double Stride => Vectors.Length(_best);

    bool IObjective.CanEvaluate => HasTime(_descendsMean ? DescentDeadline : Deadline);

    private ReadOnlySpan<double> Centre => model.Neighbourhood.Centre;

    private Utility Utility => Utility.LogImprovement(model.Incumbent);

    /// <summary>Writes the best admissible point within a radius. False if it found none.</summary>
    public bool Maximize(double radius, Rng rng, Span<double> unit)
    {
        _radius = radius;
        _bestValue = double.NegativeInfinity;
        WasCut = false;
        DescendMean();
        for (int batch = 0; batch < (space.Choices.IsEmpty ? Batches : BatchesWithCategories) && (batch == 0 || HasTime(DescentDeadline)); batch++)
        {
            DrawCandidates(rng, includeLowest: batch == 0);
        }

        if (double.IsNegativeInfinity(_bestValue))
        {
            return false;
        }

        Polish();
        Snap(_best);
        _point.CopyTo(unit);
        return true;
    }

    double IObjective.Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double mean = model.Posterior.Mean(x, gradient);
        if (_descendsMean)
        {
            return mean;
        }

        double sd = model.Posterior.Sd(_sdGradient);
        double value = Utility.Evaluate(mean, Doubt * sd, out double byMean, out double bySd);
        Vectors.Scale(gradient, byMean);
        Vectors.AddScaled(_sdGradient, Doubt * bySd, gradient);
        value += model.Odds.LogChance(model.Map, x, gradient);
        Vectors.Scale(gradient, -1);
        return -value;
    }

    private bool HasTime(double until)
    {
        bool hasTime = budget.Used < until;
        WasCut |= !hasTime;
        return hasTime;
    }

    private void DescendMean()
    {
        for (int j = 0; j < dimension; j++)
        {
            // No point lies between two choices, or beside a fixed value.
            bool isHeld = domain.Spacing[j] == 1;
            _descent.Lower[j] = isHeld ? 0 : -Centre[j];
            _descent.Upper[j] = isHeld ? 0 : 1 - Centre[j];
        }

        _descendsMean = true;
        Array.Clear(_lowest);
        double firstStep = Math.Min(_radius, model.Neighbourhood.Clearance) / 2;
        var limits = new SearchLimits(firstStep, _radius, MeanTolerance, _descentEvaluations);
        _ = _descent.Minimize(this, model.Map, model.InverseMap, limits, _lowest);
    }

    private void DrawCandidates(Rng rng, bool includeLowest)
    {
        for (int i = 0; i < PredictionBatch.Size; i++)
        {
            Span<double> candidate = _candidates.AsSpan(i * dimension, dimension);
            double length = includeLowest && i == 0 ? 0 : _radius * Math.Pow(ShortestStep, rng.Uniform());
            DrawStep(length, rng, candidate);
            if (i % 2 == 0)
            {
                Vectors.AddScaled(_lowest, 1, candidate);
            }

            Vectors.Scale(candidate, Math.Min(1, _radius / LengthOf(candidate)));
            Snap(candidate);
            if (!space.Choices.IsEmpty && i > 0)
            {
                Jump(rng, candidate);
            }

            model.Posterior.Enqueue(candidate);
        }

        model.Posterior.Predict();
        for (int i = 0; i < PredictionBatch.Size; i++)
        {
            Span<double> candidate = _candidates.AsSpan(i * dimension, dimension);
            double sd = Doubt * model.Posterior.Sds[i];
            if (Utility.MayExceed(_bestValue, model.Posterior.Means[i], sd))
            {
                Offer(candidate, Utility.Evaluate(model.Posterior.Means[i], sd, out _, out _) + model.Odds.LogChance(model.Map, candidate));
            }
        }
    }

    /// <summary>Changes a few discrete variables of the point last snapped. Once the search has closed in, the model no longer sees that far.</summary>
    private void Jump(Rng rng, Span<double> offset)
    {
        while (rng.Uniform() < JumpChance)
        {
            int k = rng.Below(dimension);
            if (space.BlockOf(k).Count > 1)
            {
                space.Choose(k, _point);
            }
            else
            {
                _point[k] += rng.Uniform(-LongestJump, LongestJump) * domain.Spacing[k];
            }
        }

        domain.Snap(_point);
        Vectors.Subtract(_point, Centre, _trial);
        if (LengthOf(_trial) <= JumpReach * _radius)
        {
            _trial.CopyTo(offset);
        }
    }

    private void DrawStep(double length, Rng rng, Span<double> step)
    {
        foreach (ref double coordinate in _image.AsSpan())
        {
            coordinate = rng.Uniform(-1, 1);
        }

        Vectors.Scale(_image, length / Vectors.Length(_image));
        model.InverseMap.Multiply(_image, step);
    }

    /// <summary>Integers stay as they are.</summary>
    private void Polish()
    {
        if (!HasTime(Deadline))
        {
            return;
        }

        for (int j = 0; j < dimension; j++)
        {
            if (domain.Spacing[j] > 0)
            {
                (_descent.Lower[j], _descent.Upper[j]) = (_best[j], _best[j]);
            }
        }

        _descendsMean = false;
        _best.CopyTo(_trial, 0);
        double length = LengthOf(_trial);
        var limits = new SearchLimits(length / 4, Math.Max(length, _radius), PolishTolerance, _polishEvaluations);
        Offer(_trial, -_descent.Minimize(this, model.Map, model.InverseMap, limits, _trial));
    }

    private void Offer(Span<double> offset, double value)
    {
        if (!(value > _bestValue))
        {
            return;
        }

        Snap(offset);
        if (domain.Admits(_point))
        {
            _bestValue = value;
            offset.CopyTo(_best);
        }
    }

    private double LengthOf(ReadOnlySpan<double> offset)
    {
        model.Map.Multiply(offset, _image);
        return Vectors.Length(_image);
    }

    /// <summary>Moves an offset to that of the nearest valid point, and leaves that point in <see cref="_point"/>.</summary>
    private void Snap(Span<double> offset)
    {
        Centre.CopyTo(_point);
        Vectors.AddScaled(offset, 1, _point);
        domain.Snap(_point);
        Vectors.Subtract(_point, Centre, offset);
    }
}
