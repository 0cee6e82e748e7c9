using ReGP.Defaults;
using ReGP.Numerics;

namespace ReGP.Surrogates.Local;

/// <summary>
/// The metrics near a given one, L: B = T L D / c. The diagonal D rescales the variables, and the triangle T turns and
/// stretches L's own axes. The number c keeps the determinant. The parameters are log D and then T, row by row with a log
/// diagonal, each in deviations of its prior. So zero means no change.
/// </summary>
internal sealed class MetricUpdate(int dimension, bool turns)
{
    /// <summary>With more variables, T would have more parameters than a neighbourhood has points, and only D is learnt.</summary>
    private const int MostTurned = 24;

    /// <summary>T's diagonal enters B'B twice, so this share of the deviation makes the prior the same in every direction.</summary>
    private const double DiagonalShare = 0.7071067811865476;

    private readonly Triangle _base = new(dimension);
    private readonly Triangle _scaled = new(dimension);
    private readonly Triangle _turn = new(dimension);
    private readonly double[] _scaleDrifts = new double[dimension];
    private readonly double[] _scales = new double[dimension];
    private readonly int _turnedRows = turns && dimension <= MostTurned ? dimension : 0;
    private double _turnDrift;

    /// <summary>The number of parameters.</summary>
    public int Count => dimension + (_turnedRows * (_turnedRows + 1) / 2);

    /// <summary>Whether it has a T.</summary>
    public bool Turns => _turnedRows > 0;

    /// <summary>B.</summary>
    public Triangle Map { get; } = new(dimension);

    /// <summary>Sets L to a multiple of a metric.</summary>
    /// <param name="metric">The metric.</param>
    /// <param name="scale">The multiple.</param>
    /// <param name="evidence">How full the neighbourhood is, up to 1. With few rows T is held closer to the identity.</param>
    public void Pose(Triangle metric, double scale, double evidence)
    {
        _base.CopyFrom(metric);
        _base.Scale(scale);
        _turnDrift = Tuning.TurnDrift / (dimension + 2) * evidence;

        // Rescaling a variable swings a narrow valley that lies across the axes, so its prior narrows with the valley.
        Triangle inverse = _scaled;
        inverse.SetInverse(_base);
        for (int j = 0; j < dimension; j++)
        {
            double leverage = _base.ColumnLength(j) * Vectors.Length(inverse.Row(j));
            _scaleDrifts[j] = Tuning.ScaleDrift / leverage;
        }
    }

    /// <summary>Sets <see cref="Map"/>.</summary>
    public void Decode(ReadOnlySpan<double> parameters)
    {
        double logDeterminant = 0;
        for (int j = 0; j < dimension; j++)
        {
            double log = _scaleDrifts[j] * parameters[j];
            _scales[j] = Math.Exp(log);
            logDeterminant += log;
        }

        _turn.SetIdentity();
        for (int i = 0, at = dimension; i < _turnedRows; i++)
        {
            for (int j = 0; j < i; j++)
            {
                _turn[i, j] = _turnDrift * parameters[at++];
            }

            double log = DiagonalShare * _turnDrift * parameters[at++];
            _turn[i, i] = Math.Exp(log);
            logDeterminant += log;
        }

        Vectors.Scale(_scales, Math.Exp(-logDeterminant / dimension));
        for (int i = 0; i < dimension; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                _scaled[i, j] = _base[i, j] * _scales[j];
            }
        }

        Map.SetProduct(_turn, _scaled);
    }

    /// <summary>The chain rule, from a gradient in the entries of B to one in the parameters last decoded.</summary>
    public void PullBack(Triangle byMap, Span<double> gradient)
    {
        // What any one logarithm on a diagonal loses through c.
        double byVolume = Vectors.Dot(byMap.Entries, Map.Entries) / dimension;
        for (int j = 0; j < dimension; j++)
        {
            double byColumn = 0;
            for (int i = j; i < dimension; i++)
            {
                byColumn += byMap[i, j] * Map[i, j];
            }

            gradient[j] = _scaleDrifts[j] * (byColumn - byVolume);
        }

        for (int i = 0, at = dimension; i < _turnedRows; i++)
        {
            for (int j = 0; j < i; j++)
            {
                gradient[at++] = _turnDrift * Vectors.Dot(_scaled.Row(j), byMap.Row(i));
            }

            double byLog = _turn[i, i] * Vectors.Dot(_scaled.Row(i), byMap.Row(i));
            gradient[at++] = DiagonalShare * _turnDrift * (byLog - byVolume);
        }
    }
}
