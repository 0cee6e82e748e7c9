using ReGP.Acquisition;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates.Joint;

namespace ReGP.Search.Joint;

/// <summary>
/// Maximizes the <see cref="Appraiser"/>'s score. Candidates alone would never land on a narrow range, or on a corner of several, so the
/// best of them are only starts for the <see cref="ModelSolver"/>.
/// </summary>
internal sealed class JointMaximizer(SearchTools tools, JointSurrogate models, ModelSolver solver, Appraiser appraiser)
{
    private const int Size = PredictionBatch.Size;

    /// <summary>Candidates lie from this share of the ball's radius up to all of it from their parent, evenly on a log scale.</summary>
    private const double ShortestStep = 0.1;

    /// <summary>The share of candidates in which only one variable moves.</summary>
    private const double SparseShare = 0.5;

    /// <summary>The share of candidates that start between two parents, as the points of a front do.</summary>
    private const double BetweenShare = 0.5;

    private readonly int _dimension = tools.Settings.Dimension;
    private readonly double[] _candidates = new double[Size * tools.Settings.Dimension];
    private readonly Interval[] _boxes = new Interval[Size * models.Objectives];
    private readonly double[] _keys = new double[Size];
    private readonly int[] _order = new int[Size];
    private readonly double[] _trial = new double[tools.Settings.Dimension];

    /// <summary>That of the point last found.</summary>
    public double Score { get; private set; }

    /// <summary>Whether the deadline ended the last search early.</summary>
    public bool WasCut => !solver.HasTime;

    /// <summary>Writes the best admissible point. False if it found none.</summary>
    /// <param name="stance">How the models are searched.</param>
    /// <param name="parents">Observations around which candidates are drawn. With none they are all over the ball.</param>
    /// <param name="starts">The searches of the models: each from one of the best candidates.</param>
    /// <param name="domain">The admissible points.</param>
    /// <param name="rng">The source of candidates.</param>
    /// <param name="unit">Receives the point.</param>
    public bool Maximize(Stance stance, ReadOnlySpan<int> parents, int starts, IDomain domain, Rng rng, Span<double> unit)
    {
        Score = double.NegativeInfinity;
        appraiser.Update(stance.Extends);
        DrawCandidates(stance.Radius, parents, rng);
        appraiser.Score(_candidates);
        for (int i = 0; i < Size; i++)
        {
            Offer(Candidate(i), appraiser.Scores[i], domain, unit);
            appraiser.BoxOf(i).CopyTo(Box(i));
            _keys[i] = double.IsNaN(appraiser.Scores[i]) ? double.PositiveInfinity : -appraiser.Scores[i];
            _order[i] = i;
        }

        Sample.Sort(_keys, _order);
        for (int rank = 0; rank < starts && solver.HasTime; rank++)
        {
            Candidate(_order[rank]).CopyTo(_trial);
            solver.Solve(stance, Box(_order[rank]), _trial);
            appraiser.Score(_trial);
            Offer(_trial, appraiser.Scores[0], domain, unit);
        }

        return !double.IsNegativeInfinity(Score);
    }

    private Span<double> Candidate(int index) => _candidates.AsSpan(index * _dimension, _dimension);

    private Span<Interval> Box(int index) => _boxes.AsSpan(index * models.Objectives, models.Objectives);

    private void Offer(ReadOnlySpan<double> point, double score, IDomain domain, Span<double> best)
    {
        if (score > Score && !models.FatalBounds.Explains(point) && domain.Admits(point))
        {
            Score = score;
            point.CopyTo(best);
        }
    }

    private void DrawCandidates(double radius, ReadOnlySpan<int> parents, Rng rng)
    {
        PointList told = tools.History.Told;
        for (int i = 0; i < Size; i++)
        {
            Span<double> candidate = Candidate(i);
            if (parents.IsEmpty)
            {
                rng.Fill(candidate);
            }
            else
            {
                told.Unit(parents[rng.Below(parents.Length)]).CopyTo(candidate);
                MoveTowards(told.Unit(parents[rng.Below(parents.Length)]), rng.Uniform() < BetweenShare ? rng.Uniform() : 0, candidate);
                Perturb(Math.Min(radius, 1) * Math.Pow(ShortestStep, rng.Uniform()), rng, candidate);
            }

            tools.Open.Snap(candidate);
        }
    }

    private static void MoveTowards(ReadOnlySpan<double> other, double share, Span<double> point)
    {
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = double.Lerp(point[j], other[j], share);
        }
    }

    /// <summary>One variable may move the whole length, or by up to two if it is an integer. The others share that length.</summary>
    private void Perturb(double length, Rng rng, Span<double> point)
    {
        int chosen = rng.Below(_dimension);
        double share = rng.Uniform() < SparseShare ? 0 : 1 / Math.Sqrt(_dimension);
        for (int j = 0; j < _dimension; j++)
        {
            double reach = j == chosen ? Math.Max(length, 2 * tools.Open.Spacing[j]) : length * share;
            point[j] += reach * rng.Uniform(-1, 1);
        }
    }
}
