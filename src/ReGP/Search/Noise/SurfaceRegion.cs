using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.State;
using ReGP.Surrogates.Surface;

namespace ReGP.Search.Noise;

/// <summary>Where the search on a response surface stands. It pools each result as that is told, and makes a round after every few.</summary>
internal sealed class SurfaceRegion : ICache
{
    private readonly Problem _problem;
    private readonly History _history;
    private readonly Standings _standings;
    private readonly SurfaceRound _round;
    private readonly bool _expires;

    // The results that had been told when the last round began.
    private long _fittedAt;

    /// <param name="problem">The outputs.</param>
    /// <param name="history">The observations.</param>
    /// <param name="standings">Their merits.</param>
    /// <param name="state">See <see cref="State"/>.</param>
    /// <param name="pool">The rows.</param>
    /// <param name="round">Advances the state.</param>
    /// <param name="expires">Whether a row leaves the pool when the run forgets its first observation, as it must if the objective drifts.</param>
    public SurfaceRegion(Problem problem, History history, Standings standings, SurfaceState state, Pool pool, SurfaceRound round, bool expires)
    {
        _problem = problem;
        _history = history;
        _standings = standings;
        _round = round;
        _expires = expires;
        State = state;
        Pool = pool;
        history.Added += Observe;
    }

    public bool HasStarted { get; private set; }

    /// <summary>As the last round left it.</summary>
    public SurfaceState State { get; }

    public Frame Frame => State.Frame;

    public Pool Pool { get; }

    /// <summary>Whether it has stayed in one place for long enough to know it.</summary>
    public bool HasSettled => Pool.Depth > NoiseTuning.SettledDepth;

    private bool IsRoundDue => _history.Results - _fittedAt >= Math.Max(2, Frame.Order);

    /// <summary>Whether it has started, and a point is in the region or just beyond it.</summary>
    public bool Covers(ReadOnlySpan<double> point) => HasStarted && !_problem.Space.Window.HoldsAny && Frame.RadiusOf(point) < NoiseTuning.FullRelevance;

    public void Reset()
    {
        HasStarted = false;
        _round.Abandon();
    }

    /// <summary>Starts in the frame that the caller has set, from the sites. Those that crowd around the centre were chosen for their luck, and are left out.</summary>
    public void Start()
    {
        Sites sites = _history.Sites;
        State.Reset();
        Pool.Clear();
        foreach (int site in sites.Live)
        {
            if (Frame.RadiusOf(sites.Point(site)) > NoiseTuning.CrowdRadius)
            {
                Span<Reading> readings = Pool.Readings(Pool.Add(sites.Point(site), _history.Forgotten + _history.FirstTold(site)));
                for (int output = 0; output < readings.Length; output++)
                {
                    readings[output] = Reading.Of(_standings.Output(output, site), sites.Variance(site, output));
                }

                Pool.Trim();
            }
        }

        _round.Abandon();
        _fittedAt = -Frame.Order - 2;
        HasStarted = true;
    }

    /// <summary>Makes a round if one is due, or as much of it as there is time for.</summary>
    public void Update()
    {
        if (!_round.IsUnderWay && !IsRoundDue)
        {
            return;
        }

        _fittedAt = _round.IsUnderWay ? _fittedAt : _history.Results;
        if (!_round.Run())
        {
            return;
        }

        State.CopyFrom(_round.Outcome);
        Pool.Relocate();
    }

    /// <summary>The state or, if a round is due and there is time, what that would make of it. It changes no later suggestion.</summary>
    public SurfaceState Latest()
    {
        if (_round.IsUnderWay || !IsRoundDue)
        {
            return State;
        }

        bool hasEnded = _round.Run();
        _round.Abandon();
        return hasEnded ? _round.Outcome : State;
    }

    public void Save(StateWriter writer)
    {
        writer.Write(HasStarted);
        writer.Write(_fittedAt);
        State.Save(writer);
        Pool.Save(writer);
    }

    public void Restore(ref StateReader reader)
    {
        HasStarted = reader.Flag();
        _fittedAt = reader.Int64();
        Check.That(!HasStarted || _fittedAt <= _history.Results, null, $"It holds a region that is older than its run.");
        State.Restore(ref reader);
        Pool.Restore(ref reader);
    }

    private void Observe()
    {
        if (!HasStarted)
        {
            return;
        }

        int index = _history.Told.Count - 1;
        Pool.Expire(_expires ? _history.Forgotten : 0);
        int row = Pool.Find(_history.Told.Unit(index));
        if (row < 0)
        {
            row = Pool.Add(_history.Told.Unit(index), _history.Results - 1);
            Pool.Owed(row) = _history.Told.Sources[index] == Source.Surface ? 1 + (int)Math.Min(NoiseTuning.Replication * Pool.Depth, Limits.MaxObservations) : 0;
        }

        Span<Reading> readings = Pool.Readings(row);
        for (int output = 0; output < readings.Length; output++)
        {
            double value = _problem.Goals[output].Orient(_history.OutputsOf(index)[output]);
            readings[output] = readings[output].With(value, _history.VariancesOf(index)[output], State.Responses[output]);
        }

        Pool.Owed(row) = Math.Max(0, Pool.Owed(row) - 1);
        Pool.Trim();
    }
}
