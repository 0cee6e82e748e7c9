using ReGP.Defaults;
using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Sequential;

/// <summary>
/// Times the least steps of a run before it starts: another with the same settings is given no time at all, on made-up outputs. Each objective
/// is a bowl, and each constraint a plane that meets its limit near the bowl, so that all of them need a model.
/// </summary>
internal sealed class Rehearsal
{
    /// <summary>The steps go on until the models have all the sites that they ever will, or this many seconds have passed after the initial points.</summary>
    private const int Steps = Tuning.MostActive + 50, LongestSeconds = 3;

    /// <summary>The share of the steps that the result is longer than. The others may have been interrupted, or compiled.</summary>
    private const double Typical = 0.98;

    /// <summary>The deviation of any noise, how far a limit lies from the centre of the box, and how far a bowl may.</summary>
    private const double NoiseSd = 0.01, Room = 0.1, Reach = 0.4;

    private static readonly AskLimits NoTime = new() { Time = TimeSpan.Zero };

    private readonly Run _run;
    private readonly Rng _rng = new(0);
    private readonly double[][] _directions;
    private readonly double[] _point;
    private readonly double[] _offset;
    private readonly double[] _outputs;

    public Rehearsal(Setup setup)
    {
        int dimension = setup.Space.FreeDimension;
        SequentialOptions options = setup.Options with { Capacity = setup.Forgetting == Forgetting.Nothing ? Steps + 1 : setup.Options.Capacity };
        _run = new Run(new Setup(setup.Space.Variables, options, setup.Goal.Level));
        _directions = [.. Enumerable.Range(0, setup.Problem.Outputs).Select(_ => Enumerable.Range(0, dimension).Select(_ => _rng.Uniform(-Reach, Reach)).ToArray())];
        _point = new double[setup.Space.Dimension];
        _offset = new double[dimension];
        _outputs = new double[setup.Problem.Outputs];
    }

    private TimeProvider Clock => _run.Setup.Options.Clock;

    public TimeSpan LeastStep()
    {
        if (_run.Setup.IsLive && _run.Workspace.Filler.Suggest(_rng, _offset) is not null)
        {
            _run.Setup.Space.FromUnit(_offset, _point);
            _run.Tell(_point, Evaluate(), []);
        }

        List<double> seconds = [];
        double spent = 0;
        while (seconds.Count < Steps && spent < LongestSeconds)
        {
            long start = Clock.GetTimestamp();
            if (_run.Ask(NoTime, _point).Outcome == StepOutcome.Exhausted)
            {
                break;
            }

            _run.Tell(_point, Evaluate(), []);
            seconds.Add(Clock.GetElapsedTime(start).TotalSeconds);
            spent += seconds.Count > _run.Setup.Models.InitialPoints ? seconds[^1] : 0;
        }

        _run.Workspace.Engine.ReleaseMatrices();
        return TimeSpan.FromSeconds(Sample.Select([.. seconds], Typical));
    }

    private double[] Evaluate()
    {
        _run.Setup.Space.ToUnit(_point, _offset);
        foreach (ref double coordinate in _offset.AsSpan())
        {
            coordinate -= 0.5;
        }

        for (int k = 0; k < _outputs.Length; k++)
        {
            Goal goal = _run.Setup.Problem.Goals[k];
            double noise = _run.Setup.Problem.IsNoisy ? NoiseSd * _rng.Gaussian() : 0;
            _outputs[k] = goal.Range is Interval range
                ? Beside(range, excess: Vectors.Dot(_offset, _directions[k]) - Room + noise)
                : (goal.Level ?? 0) + (goal.Sign * (Geometry.SquaredDistance(_offset, _directions[k]) - Room + noise));
        }

        return _outputs;
    }

    /// <summary>A value that lies some way beyond a limit of a range, in a unit that rounding cannot hide.</summary>
    private static double Beside(Interval range, double excess)
    {
        (double limit, int outwards) = double.IsFinite(range.Upper) ? (range.Upper, 1) : (range.Lower, -1);
        return double.IsFinite(limit) ? limit + (outwards * excess * Math.Max(1, Math.Abs(limit))) : excess;
    }
}
