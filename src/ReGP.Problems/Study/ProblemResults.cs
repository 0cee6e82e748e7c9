using ReGP.Numerics;
using ReGP.Problems.Noisy;

namespace ReGP.Problems.Study;

/// <summary>The runs of one problem, by strategy and then by seed, and their statistics.</summary>
internal sealed record ProblemResults(StudyTask Task, Problem Problem, IReadOnlyList<Strategy> Strategies, RunRecord[][] Runs)
{
    private double Resolution => Task.Criterion is null ? 0 : Problem.Resolution;

    /// <summary>The median regret, or symmetric difference, of each strategy.</summary>
    public double[] Medians => [.. Runs.Select((_, s) => Quantile(Losses(s), 0.5))];

    /// <summary>The rank of each strategy's median.</summary>
    public double[] MedianRanks => Ranks([.. Medians.Select(Resolved)]);

    /// <summary>Each strategy's rank among runs with the same seed, and so the same initial design, averaged over the seeds.</summary>
    public double[] SeedRanks
    {
        get
        {
            double[][] losses = [.. Runs.Select((_, s) => ResolvedLosses(s))];
            double[][] bySeed = [.. Runs[0].Select((_, seed) => Ranks([.. losses.Select(own => own[seed])]))];
            return [.. Runs.Select((_, s) => bySeed.Average(ranks => ranks[s]))];
        }
    }

    /// <summary>The checkpoints of the noisy suites that the runs have passed, in evaluations for each variable. Other problems have none.</summary>
    public IReadOnlyList<int> Checkpoints =>
        Problem.Noise is null ? [] : [.. NoisySuite.Checkpoints.Where(count => count * Problem.Variables.Length <= Task.Budget)];

    /// <summary>The mean share of the noisy suites' targets that a strategy's recommended points meet at one of the <see cref="Checkpoints"/>.</summary>
    public double TargetShareAt(int strategy, int checkpoint) =>
        Runs[strategy].Average(run => NoisySuite.Score(run.ScoreAfter(checkpoint * Problem.Variables.Length) - Problem.Minimum));

    /// <summary>The mean share of BBOB's targets that a strategy's runs have reached at their end.</summary>
    public double TargetShare(int strategy) => Losses(strategy).Average(Bbob.BbobSuite.Score);

    public static double Quantile(IEnumerable<double> values, double level) => Sample.Quantile([.. values.Order()], level);

    /// <summary>From 1 for the least; ties share their mean rank.</summary>
    public static double[] Ranks(double[] values) => [.. values.Select(value => values.Count(other => other < value) + ((values.Count(other => other == value) + 1) / 2.0))];

    /// <summary>The one-sided p-value of the Mann-Whitney test that a is greater than b, by the normal approximation with tie and continuity corrections.</summary>
    public static double PValueOfGreater(double[] a, double[] b)
    {
        double[] ranks = Ranks([.. a, .. b]);
        double n = ranks.Length, middle = (n + 1) / 2;
        double variance = a.Length * b.Length / (n * (n - 1)) * ranks.Sum(rank => (rank - middle) * (rank - middle));
        return variance > 0 ? Normal.Cdf((0.5 - ranks[..a.Length].Sum(rank => rank - middle)) / Math.Sqrt(variance)) : 1;
    }

    /// <summary>Whether a strategy is worse than the plain process at the 5% level, or better. Null if neither, or if that was not run.</summary>
    public bool? IsWorseThanPlain(int strategy)
    {
        int plain = Strategies.ToList().IndexOf(Strategy.None);
        double[] own = ResolvedLosses(strategy), other = plain < 0 ? own : ResolvedLosses(plain);
        return PValueOfGreater(own, other) < 0.05 ? true : PValueOfGreater(other, own) < 0.05 ? false : null;
    }

    private double[] Losses(int strategy) => [.. Runs[strategy].Select(run => Math.Max(0, run.Scores[^1] - (Task.Criterion is null ? 0 : Problem.Minimum)))];

    private double[] ResolvedLosses(int strategy) => [.. Losses(strategy).Select(Resolved)];

    private double Resolved(double loss) => Math.Max(loss, Resolution);
}
