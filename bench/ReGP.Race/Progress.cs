using ReGP.Problems.Bbob;

namespace ReGP.Race;

/// <summary>When some runs of one optimizer reached their targets. The time at any cost of an evaluation follows from that.</summary>
/// <param name="runs">The gains of each run.</param>
internal sealed class Progress(IReadOnlyList<Progress.Gain[]> runs)
{
    /// <summary>The mean share of the targets that the runs have reached at their end.</summary>
    public double FinalShare => runs.Average(run => run.Sum(gain => gain.Share));

    /// <summary>The gains of a run on the BBOB suite.</summary>
    public static Gain[] GainsOf(Heat heat, Trace trace)
    {
        List<Gain> gains = [];
        double ownSeconds = 0, reached = 0, best = double.PositiveInfinity;
        for (int i = 0; i < trace.Values.Count; i++)
        {
            ownSeconds += trace.Seconds[i];
            if (!(trace.Values[i] < best))
            {
                continue;
            }

            best = trace.Values[i];
            double share = BbobSuite.Score(best - heat.Problem.Minimum);
            if (share > reached)
            {
                gains.Add(new Gain(i + 1, ownSeconds, share - reached));
                reached = share;
            }
        }

        return [.. gains];
    }

    /// <summary>The seconds after which the mean share of targets first gets to a level. Infinite if it never does.</summary>
    public double SecondsTo(double level, double evaluationSeconds)
    {
        double sum = 0;
        foreach (Gain gain in runs.SelectMany(run => run).OrderBy(gain => gain.Seconds(evaluationSeconds)))
        {
            sum += gain.Share;
            if (sum >= level * runs.Count)
            {
                return gain.Seconds(evaluationSeconds);
            }
        }

        return double.PositiveInfinity;
    }

    /// <summary>An evaluation that reached new targets.</summary>
    /// <param name="Evaluations">The evaluations so far, with this one.</param>
    /// <param name="OwnSeconds">The optimizer's CPU time so far.</param>
    /// <param name="Share">The share of all the targets that it added.</param>
    internal readonly record struct Gain(int Evaluations, double OwnSeconds, double Share)
    {
        public double Seconds(double evaluationSeconds) => OwnSeconds + (Evaluations * evaluationSeconds);
    }
}
