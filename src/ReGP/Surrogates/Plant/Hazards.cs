using ReGP.Defaults;
using ReGP.Numerics;
using ReGP.State;

namespace ReGP.Surrogates.Plant;

/// <summary>
/// The last few steps of a live run that ended in a failure or on a cliff, which no smooth model could have foreseen. Each rules out all that lies
/// more than a share of the way along it, until it is forgotten. As a model, it is by how much of such a step a point goes too far.
/// </summary>
internal sealed class Hazards(int dimension, double risk) : ISurrogate, ICache
{
    private const int Capacity = 8;

    // For each: where the step began, and the step over its squared length.
    private readonly double[] _starts = new double[Capacity * dimension];
    private readonly double[] _normals = new double[Capacity * dimension];
    private readonly double[] _expiries = new double[Capacity];
    private double _logRadiusShare;
    private double _time;

    /// <summary>
    /// What is left of the radius. A failure halves it, and it takes longer to double than the risk allows between two. So in the long run failures
    /// are no more frequent than that, wherever short steps are safe.
    /// </summary>
    public double RadiusShare => Math.Exp(_logRadiusShare);

    public bool Any => _expiries[Latest()] > _time;

    /// <summary>A result has come in.</summary>
    public void Tick()
    {
        _time++;
        _logRadiusShare = Math.Min(0, _logRadiusShare + (risk * Math.Log(2) / LiveTuning.RadiusRecovery));
    }

    public void Add(ReadOnlySpan<double> start, ReadOnlySpan<double> end)
    {
        _logRadiusShare = Math.Max(_logRadiusShare - Math.Log(2), Math.Log(LiveTuning.LeastRadiusShare));
        double square = Geometry.SquaredDistance(start, end);
        if (square > Geometry.SamePoint)
        {
            int slot = (Latest() + 1) % Capacity;

            // Ever shorter steps would creep up to the edge and fail there, so a short one counts as if it had begun further back.
            double stretch = Math.Max(1, LiveTuning.ShortestHazard / Math.Sqrt(square));
            Vectors.Subtract(end, start, Normal(slot));
            end.CopyTo(Start(slot));
            Vectors.AddScaled(Normal(slot), -stretch, Start(slot));
            Vectors.Scale(Normal(slot), 1 / (stretch * square));
            _expiries[slot] = _time + (LiveTuning.HazardMemory / risk);
        }
    }

    public void Clear()
    {
        Array.Clear(_expiries);
        _logRadiusShare = 0;
    }

    public void Predict(ReadOnlySpan<double> points, Span<double> means, Span<double> sds)
    {
        for (int i = 0; i < means.Length; i++)
        {
            means[i] = Worst(points.Slice(i * dimension, dimension)).Excess;
            sds[i] = 0;
        }
    }

    public (double Mean, double Sd) Differentiate(ReadOnlySpan<double> point, Span<double> meanGradient, Span<double> sdGradient)
    {
        (double excess, int slot) = Worst(point);
        Normal(slot).CopyTo(meanGradient);
        sdGradient.Clear();
        return (excess, 0);
    }

    public void Save(StateWriter writer)
    {
        writer.WriteDoubles(_starts);
        writer.WriteDoubles(_normals);
        writer.WriteDoubles(_expiries);
        writer.WriteDoubles(_logRadiusShare, _time);
    }

    public void Restore(ref StateReader reader)
    {
        reader.FillParameters(_starts, Limits.LargestValue);
        reader.FillParameters(_normals, Limits.LargestValue);
        reader.FillParameters(_expiries, double.PositiveInfinity);
        (_logRadiusShare, _time) = (reader.Double(), reader.Double());
        Check.That(_logRadiusShare is <= 0 and > -100, null, $"It holds a region that no run could give.");
    }

    private Span<double> Start(int slot) => _starts.AsSpan(slot * dimension, dimension);

    private Span<double> Normal(int slot) => _normals.AsSpan(slot * dimension, dimension);

    private int Latest()
    {
        int latest = 0;
        for (int slot = 1; slot < Capacity; slot++)
        {
            latest = _expiries[slot] > _expiries[latest] ? slot : latest;
        }

        return latest;
    }

    private (double Excess, int Slot) Worst(ReadOnlySpan<double> point)
    {
        (double Excess, int Slot) worst = (double.NegativeInfinity, 0);
        for (int slot = 0; slot < Capacity; slot++)
        {
            double excess = Vectors.Dot(point, Normal(slot)) - Vectors.Dot(Start(slot), Normal(slot)) - LiveTuning.HazardApproach;
            worst = _expiries[slot] > _time && excess > worst.Excess ? (excess, slot) : worst;
        }

        return worst;
    }
}
