using ReGP.Defaults;
using ReGP.Numerics;
using ReGP.Surrogates.Local;

namespace ReGP.Surrogates.Surface;

/// <summary>
/// The edge of a part of the region where evaluations fail, or come out far too high. A robust fit ignores such rows, and would lead
/// straight into them. So if they lie to one side, the log odds of success become one more limit. If they are scattered, they are chance.
/// </summary>
internal sealed class FailureEdge
{
    private readonly SurfaceRows _rows;
    private readonly FailureModel _model;
    private readonly double[] _odds;
    private readonly int _order;

    public FailureEdge(SurfaceRows rows, Frame frame)
    {
        _rows = rows;
        _order = frame.Order;
        _odds = new double[rows.Capacity];
        _model = new FailureModel(rows.Capacity, _order);
        _model.Place(new double[_order], Triangle.Identity(_order));
        LogOdds = new Quadratic(frame);
    }

    public Quadratic LogOdds { get; }

    /// <summary>The least that they may be at the next centre. Null if there is no edge.</summary>
    public double? Limit { get; private set; }

    /// <summary>Looks for an edge that stands out of chance by so many deviations.</summary>
    public void Fit(ReadOnlySpan<bool> failed, double deviations)
    {
        Limit = null;
        if (!LieToOneSide(failed, deviations))
        {
            return;
        }

        _model.Clear();
        for (int row = 0; row < _rows.Count; row++)
        {
            _model.Add(_rows.Z(row), succeeded: !failed[row]);
        }

        _model.Fit();
        ReadOnlySpan<double> coefficients = _model.Coefficients;
        LogOdds.SetSphere(coefficients[^1], coefficients[.._order], coefficients[^2]);

        // Where some fail by chance too, no point is sure, and that of a typical success must do.
        int successes = 0;
        for (int row = 0; row < _rows.Count; row++)
        {
            _odds[successes] = Vectors.Dot(_rows.Terms(row), LogOdds.Coefficients);
            successes += failed[row] ? 0 : 1;
        }

        Limit = Math.Min(NoiseTuning.SureLogOdds, Sample.Select(_odds.AsSpan(0, successes), 0.5));
    }

    /// <summary>Under chance, n times the squared correlation of failure with each coordinate sums to a chi-square.</summary>
    private bool LieToOneSide(ReadOnlySpan<bool> failed, double deviations)
    {
        int count = _rows.Count;
        double share = 0;
        foreach (bool hasFailed in failed[..count])
        {
            share += hasFailed ? 1 : 0;
        }

        share /= count;
        double chiSquare = 0;
        for (int j = 0; j < _order && share is > 0 and < 1; j++)
        {
            (double sum, double squares, double covariance) = (0, 0, 0);
            for (int row = 0; row < count; row++)
            {
                double z = _rows.Z(row)[j];
                sum += z;
                squares += z * z;
                covariance += ((failed[row] ? 1 : 0) - share) * z;
            }

            double spread = squares - (sum * sum / count);
            chiSquare += spread > 0 ? covariance * covariance / (share * (1 - share) * spread) : 0;
        }

        return chiSquare > _order + (deviations * Math.Sqrt(2 * _order));
    }
}
