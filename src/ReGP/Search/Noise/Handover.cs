using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates.Surface;

namespace ReGP.Search.Noise;

/// <summary>When a response surface takes over from the local models, and in what frame. Those learn a valley from far fewer values, while they can see it.</summary>
/// <param name="problem">The outputs.</param>
/// <param name="history">The observations.</param>
/// <param name="standings">Their merits.</param>
/// <param name="refining">The region of the refiner.</param>
/// <param name="recommender">Gives the best point, and the metric there.</param>
internal sealed class Handover(Problem problem, History history, Standings standings, TrustRegion refining, Recommender recommender)
{
    private readonly Sites _sites = history.Sites;
    private readonly Triangle _axes = new(problem.Dimension);
    private readonly double[] _distances = new double[history.Sites.Capacity];

    /// <summary>Whether the refiner's neighbourhood is mostly noise, or its best value has long stood.</summary>
    public bool IsDue()
    {
        if (!standings.HasSomethingToModel || standings.Best is not int best || !standings[best].IsFeasible)
        {
            return false;
        }

        int variables = problem.Space.FreeVariables;
        bool seesNoise = refining.Memories.NoiseShare() > NoiseTuning.EvidentNoise && history.Results >= NoiseTuning.EarliestHandover * variables;
        return history.Told.Count - history.FirstTold(best) > (seesNoise ? NoiseTuning.NoisyStall : NoiseTuning.Stall) * variables;
    }

    /// <summary>Writes the best point, and puts a frame around it that holds most of the sites. The estimate is unknown if there is no model.</summary>
    public Optimum PlaceWide(Frame frame, Span<double> unit)
    {
        Optimum optimum = recommender.Recommend(unit);
        if (optimum.IsKnown)
        {
            Place(frame, unit, NoiseTuning.WideShare, double.PositiveInfinity);
        }

        return optimum;
    }

    /// <summary>Puts a frame around a point that has beaten it. It holds the nearest few sites, and neither the old centre nor all of the old region.</summary>
    public void PlaceNarrow(Frame frame, ReadOnlySpan<double> point)
    {
        double longest = Math.Max(Math.Exp(frame.LogRadius), Math.Sqrt(Geometry.SquaredDistance(point, frame.Centre))) / 2;
        _ = _sites.Points.Nearest(point, out int nearest);
        _ = recommender.Fit(standings[nearest].IsUsable ? nearest : standings.Best.GetValueOrDefault());
        Place(frame, point, NoiseTuning.NarrowRows * problem.Dimension / _sites.Count, longest);
    }

    private void Place(Frame frame, ReadOnlySpan<double> centre, double share, double longest)
    {
        for (int i = 0; i < _sites.Count; i++)
        {
            _distances[i] = recommender.Metric.Distance(_sites.Point(_sites.Live[i]), centre);
        }

        _axes.SetInverse(recommender.Metric);
        frame.Start(centre, _axes, Math.Min(Sample.Select(_distances.AsSpan(0, _sites.Count), share), longest));
    }
}
