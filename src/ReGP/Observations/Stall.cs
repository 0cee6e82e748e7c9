using ReGP.Defaults;

namespace ReGP.Observations;

/// <summary>Whether a run has stopped gaining. It goes by the values as they were told, and keeps no state but the history.</summary>
internal sealed class Stall(Problem problem, History history)
{
    private readonly int _window = Tuning.StallWindow * (problem.Space.FreeVariables + 1);

    /// <summary>Whether there is a front, and none of the last results beats all earlier ones in some objective by more than a tolerance.</summary>
    public bool Holds(double tolerance)
    {
        if (history.Results <= _window || history.Front.Count == 0)
        {
            return false;
        }

        // A run that forgets may hold fewer results than the window.
        int first = history.Told.Count - (history.Forgotten > 0 ? Math.Min(_window, history.Told.Count / 2) : _window);
        foreach (int member in history.Front.Members)
        {
            if (member >= first && !IsMatchedBefore(first, member, tolerance))
            {
                return false;
            }
        }

        return true;
    }

    private bool IsMatchedBefore(int end, int member, double tolerance)
    {
        for (int earlier = end - 1; earlier >= 0; earlier--)
        {
            if (history.IsFeasible(earlier) && Gain(member, earlier) <= tolerance)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The most by which one observation beats another in any objective.</summary>
    private double Gain(int observation, int other)
    {
        double gain = double.NegativeInfinity;
        for (int k = 0; k < problem.Objectives; k++)
        {
            gain = Math.Max(gain, problem.Goals[k].Sign * (history.OutputsOf(other)[k] - history.OutputsOf(observation)[k]));
        }

        return gain;
    }
}
