using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Search.Noise;
using ReGP.Surrogates;
using ReGP.Surrogates.Plant;

namespace ReGP.Search.Live;

/// <summary>The parts of a live search.</summary>
internal sealed record LiveParts(PlantModels Models, Hazards Hazards, PlantWatch Watch, Prober Prober, SafeStep Step);

/// <summary>
/// The one searcher of a live run, in which every suggestion is run on the plant and paid for. It probes, and then takes a <see cref="SafeStep"/>
/// from the last point. Its optimism fades with its doubt, so it settles, and wakes again as a drift makes old results count for less.
/// </summary>
internal sealed class LiveSearcher(Problem problem, History history, LiveParts parts, Gate gate, double risk) : ISearcher
{
    private readonly Rng _queryRng = new(0);
    private readonly double[] _from = new double[problem.Dimension];
    private readonly double[] _gradient = new double[problem.Dimension];
    private readonly double[] _sdGradient = new double[problem.Dimension];

    /// <summary>The limits share the risk equally.</summary>
    private readonly double _margin = -Normal.Quantile(risk / Math.Max(1, problem.Outputs - 1));

    public PlantWatch Watch => parts.Watch;

    /// <summary>Where the plant is, for the caller to write before each suggestion.</summary>
    public Span<double> From => _from;

    private PlantModels Models => parts.Models;

    private FitReport Report => new(Strategy.None, Interval.Everything, Models[0].Unit * Models[0].Parameters.NoiseSd, Nugget: 0, CutObservations: false);

    /// <summary>Takes in the results. False if none so far has every output.</summary>
    public bool CatchUp()
    {
        Watch.CatchUp();
        return Models.Rows.Count > 0;
    }

    /// <summary>It must have caught up.</summary>
    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        if (!Models.HasStarted && parts.Prober.IsDone(unit))
        {
            Models.Start();
        }

        if (!Models.HasStarted && parts.Prober.Next(unit))
        {
            return Suggestion.Unmodelled;
        }

        if (!Models.HasStarted || Watch.Alarm == Alarm.GoBack)
        {
            (Models.HasStarted ? Watch.LastGood : Models.Rows.Point(0)).CopyTo(unit);
            gate.Snap(unit);
            return Suggestion.Unmodelled with { IsRetreat = Models.HasStarted };
        }

        Models.Prepare(history.Age + 1);
        bool retreats = Watch.Alarm == Alarm.Breach;
        bool hasPoint = retreats
            ? parts.Step.Take(_from, LiveTuning.Radius, optimism: 0, LiveTuning.RetreatMargin * _margin, rng, unit)
            : parts.Step.Take(_from, LiveTuning.Radius * parts.Hazards.RadiusShare, LiveTuning.Optimism, _margin, rng, unit);
        return hasPoint ? new Suggestion(Report, IsLocal: true) { IsRetreat = retreats || !parts.Step.IsSafe } : null;
    }

    /// <summary>The last resort, where the known constraints admit nothing that it chose: the plant stays where it is.</summary>
    public Suggestion Stay(Span<double> unit)
    {
        _from.CopyTo(unit);
        gate.Snap(unit);
        return Suggestion.Unmodelled with { IsRetreat = true };
    }

    /// <summary>Writes the best safe point near the last good one, for the present. It is unknown while there are no models. It changes no later suggestion.</summary>
    public Optimum Recommend(Span<double> unit)
    {
        if (!CatchUp() || !Models.HasStarted)
        {
            return Optimum.Unknown;
        }

        _queryRng.State = 0;
        Models.Prepare(history.Results);
        if (!parts.Step.Take(Watch.LastGood, LiveTuning.Radius * parts.Hazards.RadiusShare, optimism: 0, _margin, _queryRng, unit))
        {
            return Optimum.Unknown;
        }

        PlantModel objective = Models[0];
        (double mean, double sd) = objective.Differentiate(unit, _gradient, _sdGradient);
        return new Optimum(objective.Level + (objective.Unit * mean), objective.Unit * sd);
    }
}
