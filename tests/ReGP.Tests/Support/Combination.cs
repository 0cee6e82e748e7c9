using ReGP.Numerics;
using ReGP.Space;

namespace ReGP.Tests.Support;

/// <summary>A random mixture of all that a run can have: kinds of variable, conditions, lists of candidates, rules, outputs, noise, failures, glitches, pending points and forgetting.</summary>
internal sealed class Combination
{
    private static readonly Variable[] Kinds =
    [
        new(-1, 1), new(0, 2e6), new(1e-9, 1, VariableKind.Log), new(-3, 9, VariableKind.Integer), new(2, 2),
        new(0, 3, VariableKind.Category), new(1, 500, VariableKind.LogInteger), Variable.InSteps(0, 1, 0.15), Variable.OneOf(-1, 0.5, 80),
    ];

    private readonly int _seed;
    private readonly Scale[] _scales;
    private readonly (double Scale, int Shape)[] _forms;
    private readonly double _noiseSd;
    private readonly double _crashes;
    private readonly int _glitch;
    private readonly bool _tellsVariances;

    /// <summary>One seed in four gives a longer run with noise and one objective, so that a response surface takes over.</summary>
    public Combination(int seed)
    {
        bool pools = seed % 4 == 3;
        Steps = pools ? 120 : 48;
        var random = new Random(seed);
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

        // The first two are continuous, so that no rule can use the space up.
        Variables = [new(0, 1), new(0, 1), .. Enumerable.Range(0, random.Next(4)).Select(_ => Pick(Kinds))];
        Forgetting forgetting = Pick(Forgetting.Nothing, Forgetting.Nothing, Forgetting.Oldest, Forgetting.LeastUseful);
        Options = new OptimizerOptions
        {
            Seed = seed,
            Objectives = [.. Enumerable.Range(0, pools ? 1 : Pick(1, 1, 1, 2, 3, 4)).Select(_ => Pick(Direction.Minimize, Direction.Maximize))],
            Constraints = [.. Enumerable.Range(0, Pick(0, 0, 1, 2, 3)).Select(_ => Pick(Designs.AtMost(0), Designs.AtLeast(0.1), new(-1e-3, 1e-3), Interval.Everything))],
            LinearConstraints = Pick<LinearConstraint[]>([], [], [Rule([1, 1], 0.5, 1.2)], [Rule([1, -2], 0, 0)]),
            Admits = Pick<Func<ReadOnlySpan<double>, bool>>(null, null, null, x => (int)(10 * x[0]) % 2 == 1),
            NoiseVariance = pools ? Pick<double?>(null, 0.01) : Pick<double?>(0, 0, 0, null, 0.01),
            Criterion = Pick(Criterion.ExpectedImprovement, Criterion.ExpectedImprovement, Criterion.Ucb),
            Budget = Pick<int?>(null, Steps),
            InitialPoints = Pick<int?>(null, null, 6),
            Forgetting = forgetting,
            Capacity = forgetting == Forgetting.Nothing ? Steps + Batches[^1] : Steps / 2,
        };
        Limits = new AskLimits { Evaluations = Pick<int?>(null, null, null, 2) };
        Batch = Pick(Batches);
        _seed = seed;
        _scales = [.. Variables.Select(variable => Scale.Of(variable))];
        _forms = [.. Enumerable.Range(0, Outputs).Select(_ => (Pick(1, 1, 1, 1e-200, 1e200), random.Next(9)))];
        _noiseSd = Options.NoiseVariance == 0 ? 0 : 0.1;
        _crashes = Pick(0, 0, 0.15);
        _glitch = Pick(-1, -1, 7);
        _tellsVariances = Options.NoiseVariance != 0 && Pick(false, true);

        // The last variable may exist only for two values of the one before it.
        if (Variables.Length > 3 && _scales[^2].Spacing > 0 && Pick(false, true, true))
        {
            Variables[^1] = Variables[^1].When(Variables.Length - 2, Variables[^2].Lower, _scales[^2].Next(Variables[^2].Lower, 1));
        }

        Options = Options with { CandidateList = !pools && Pick(false, false, false, true) ? Candidates(random) : null };
    }

    public int Steps { get; }

    public Variable[] Variables { get; }

    public OptimizerOptions Options { get; }

    public AskLimits Limits { get; }

    /// <summary>The points that are asked for before any of them is told.</summary>
    public int Batch { get; }

    public int Outputs => Options.Objectives.Count + Options.Constraints.Count;

    private static int[] Batches => [1, 1, 3];

    /// <summary>A linear rule on the first two variables.</summary>
    public LinearConstraint Rule(double[] weights, double lower, double upper) => new([.. weights, .. new double[Variables.Length - 2]], lower, upper);

    /// <summary>The results of a step, which depend on nothing else. Any output beyond its own is the first variable.</summary>
    public double[] Evaluate(double[] x, int step, int outputs)
    {
        var rng = new Rng((ulong)_seed, stream: (ulong)step);
        bool crashes = rng.Uniform() < _crashes;
        double Unit(int j) => double.IsNaN(x[j]) ? 0 : _scales[j].ToUnit(x[j]);
        double Output(int k)
        {
            double t = Unit(k % x.Length) + (0.3 * Unit(x.Length - 1)) + (0.2 * x[1]) - 0.6;
            double value = _forms[k].Shape switch
            {
                0 or 1 => (t * t) + (x[0] * x[1]) - 0.2,
                2 => Math.Sign(t),
                3 => Math.Exp(200 * t) - 1,
                4 => rng.Uniform(-1, 1),
                5 => t > 0.1 ? double.NaN : t,
                6 => 0,
                _ => t,
            };
            return _forms[k].Scale * (step == _glitch && k == 0 ? -999 : value + (_noiseSd * rng.Gaussian()));
        }

        double[] own = [.. Enumerable.Range(0, Outputs).Select(k => crashes ? double.NaN : Output(k))];
        return [.. own, .. Enumerable.Repeat(own.Any(double.IsFinite) ? x[0] : double.NaN, outputs - Outputs)];
    }

    /// <summary>The points of a whole run. Its results come in batches, the last first.</summary>
    /// <param name="options">These, or others with the same outputs first.</param>
    /// <param name="beforeAsk">May replace the design.</param>
    /// <param name="afterAsk">Sees the design, whose last pending point is the new one.</param>
    public List<double[]> Run(OptimizerOptions options, Func<Optimizer, Optimizer> beforeAsk = null, Action<Optimizer> afterAsk = null)
    {
        // The runtime may allocate when code first runs in a process, so only an allocation that comes again counts.
        (List<double[]> points, long allocated) = Play(options, beforeAsk, afterAsk);
        Assert.Equal(0, allocated == 0 ? 0 : Play(options, beforeAsk, afterAsk).Allocated);
        return points;
    }

    /// <summary>Every other one meets the rule that is an equality, and the rest miss it by more than a row that was recorded may.</summary>
    private CandidateList Candidates(Random random)
    {
        double[] Row(int row)
        {
            double[] x = [.. _scales.Select(scale => scale.FromUnit(random.NextDouble()))];
            x[1] = row % 2 == 0 ? x[0] / 2 : 0.55 + (0.45 * x[1]);
            x[^1] = Variables[^1].Parent is int parent && !Variables[^1].ParentValues.Contains(x[parent]) ? double.NaN : x[^1];
            return x;
        }

        return new CandidateList(Variables.Length, [.. Enumerable.Range(0, 300).SelectMany(Row)]);
    }

    private (List<double[]> Points, long Allocated) Play(OptimizerOptions options, Func<Optimizer, Optimizer> beforeAsk, Action<Optimizer> afterAsk)
    {
        var optimizer = new Optimizer(Variables, options);
        List<double[]> points = [];
        long allocated = 0;
        while (points.Count < Steps)
        {
            optimizer = beforeAsk?.Invoke(optimizer) ?? optimizer;
            var point = new double[Variables.Length];
            StepOutcome outcome = default;
            allocated += Expect.AllocatedBy(() => outcome = optimizer.Ask(point, Limits).Outcome);
            Assert.NotEqual(StepOutcome.Exhausted, outcome);
            points.Add(point);
            afterAsk?.Invoke(optimizer);
            for (int step = points.Count - 1; points.Count % Batch == 0 && step >= points.Count - Batch; step--)
            {
                double[] outputs = Evaluate(points[step], step, optimizer.OutputCount);
                double[] variances = [.. outputs.Select(_ => _tellsVariances && step % 3 > 0 ? 0.01 * (step % 5) : double.NaN)];
                allocated += Expect.AllocatedBy(() => optimizer.Tell(points[step], outputs, variances));
            }
        }

        return (points, allocated);
    }
}
