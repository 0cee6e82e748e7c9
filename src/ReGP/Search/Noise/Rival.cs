using ReGP.Defaults;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.State;

namespace ReGP.Search.Noise;

/// <summary>
/// A point that may be better than the bottom of the response surface, and the sign test that decides it. The point is measured again and
/// again, and each value below the surface's level counts for it and each other against it. So luck cannot win, however large.
/// </summary>
internal sealed class Rival : ICache
{
    private const int MostValues = 16;
    private const double StudentWidening = 4;

    private readonly Problem _problem;
    private readonly History _history;
    private readonly double[] _values = new double[MostValues];
    private readonly double[] _sorted = new double[MostValues];
    private int _count;

    // What a model said of it. Only the point from which the surface set out has that.
    private Optimum _prior = Optimum.Unknown;

    public Rival(Problem problem, History history)
    {
        _problem = problem;
        _history = history;
        Point = new double[problem.Dimension];
        history.Added += Observe;
    }

    public double[] Point { get; }

    public bool Exists { get; private set; }

    public bool HasAllValues => _count == MostValues;

    /// <summary>Whether it was the best point before the surface had any, and so is believed until it loses.</summary>
    public bool IsIncumbent => _prior.IsKnown;

    /// <summary>The median of its values or, while those are few, the model's estimate.</summary>
    public Optimum Optimum => IsIncumbent && _count <= NoiseTuning.BelievedLead ? _prior : Median;

    private Optimum Median
    {
        get
        {
            (double median, double sd) = Describe();

            // The error of a median, widened as Student's t is, since the deviation comes from the same few values.
            double standardError = Math.Sqrt(Math.PI / 2 / _count) * (1 + (StudentWidening / _count)) * sd;
            return new Optimum(median, standardError, Luck: _count < NoiseTuning.WinningLead ? double.PositiveInfinity : sd);
        }
    }

    /// <summary>Takes a point, with a model's estimate or with none.</summary>
    public void Name(ReadOnlySpan<double> point, Optimum prior)
    {
        point.CopyTo(Point);
        Exists = true;
        _prior = prior;
        _values[0] = prior.Value;
        _count = prior.IsKnown ? 1 : 0;
    }

    public void Dismiss() => Exists = false;

    /// <summary>How many more of its values are clearly below a level than are not.</summary>
    public int Lead(double level)
    {
        double bar = level - (NoiseTuning.RivalMargin * Describe().Sd);
        int lead = 0;
        foreach (double value in _values.AsSpan(0, _count))
        {
            lead += value < bar ? 1 : -1;
        }

        return lead;
    }

    /// <summary>Whether it leads by so many, and its median is below the level by its standard error too. A lead alone comes too often by chance.</summary>
    public bool Beats(double level, int lead) => Lead(level) >= lead && Median.Value + Median.StandardError < level;

    public void Save(StateWriter writer)
    {
        writer.Write(Exists);
        writer.WriteDoubles(Point);
        _prior.Write(writer);
        writer.Write(_count);
        writer.WriteDoubles(_values);
    }

    public void Restore(ref StateReader reader)
    {
        Exists = reader.Flag();
        reader.FillParameters(Point, largest: 1);
        _prior = Optimum.Read(ref reader);
        _count = reader.Count(0, MostValues, "number of retests");
        reader.FillParameters(_values, double.PositiveInfinity);
    }

    /// <summary>The median of the values that are finite, and their robust deviation.</summary>
    private (double Median, double Sd) Describe()
    {
        int count = 0;
        foreach (double value in _values.AsSpan(0, _count))
        {
            _sorted[count] = value;
            count += double.IsFinite(value) ? 1 : 0;
        }

        if (count == 0)
        {
            return (double.PositiveInfinity, 0);
        }

        Span<double> values = _sorted.AsSpan(0, count);
        Sample.Sort(values);
        double median = Sample.Quantile(values, 0.5);
        foreach (ref double value in values)
        {
            value = Math.Abs(value - median);
        }

        return (median, Sample.RobustSd(values));
    }

    /// <summary>A result that is not feasible counts against it.</summary>
    private void Observe()
    {
        int index = _history.Told.Count - 1;
        if (Exists && !HasAllValues && Geometry.AreWithin(_history.Told.Unit(index), Point, Geometry.SamePoint))
        {
            _values[_count++] = _history.IsFeasible(index) ? _problem.Goal.Orient(_history.OutputsOf(index)[0]) : double.PositiveInfinity;
        }
    }
}
