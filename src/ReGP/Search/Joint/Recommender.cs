using ReGP.Surrogates.Joint;

namespace ReGP.Search.Joint;

/// <summary>
/// The best of some noisy observations under constraints. The luckiest is as likely as not to be outside a limit, so this takes the
/// one with the least mean among those near it that the models put inside every range.
/// </summary>
internal sealed class Recommender(SearchTools tools, JointTools joint)
{
    /// <summary>It learns from nothing, so as to leave no trace on the run, and this many fits find the noise.</summary>
    private const int Fits = 6;

    /// <summary>A point counts as feasible if the models give it at least this chance: about one and a half deviations.</summary>
    private const double LeastChance = 0.93;

    private readonly JointMemory _memory = joint.Models.NewMemory();

    /// <summary>Replaces a point and its value, in the user's units, unless nothing can be modelled.</summary>
    public void Recommend(Span<double> point, ref double value)
    {
        tools.Ranking.Update();
        ReadOnlySpan<int> rows = joint.LoadAround(tools.Ranking.Order[0], noiseShare: 1);
        _memory.Reset();
        bool hasModel = false;
        for (int fit = 0; fit < Fits && (fit == 0 || tools.CanFitAgain); fit++)
        {
            hasModel = joint.Models.Fit(_memory, rows.Length);
        }

        (double Doubt, double Mean) best = (double.PositiveInfinity, double.PositiveInfinity);
        foreach (int site in hasModel ? rows : [])
        {
            joint.Appraiser.Predict(tools.History.Sites.Point(site));
            (double Doubt, double Mean) standing = (Math.Max(0, Math.Log(LeastChance) - joint.Appraiser.Scores[0]), joint.Appraiser.MediansOf(0)[0]);
            bool isBetter = standing.Doubt < best.Doubt || (standing.Doubt == best.Doubt && standing.Mean < best.Mean);
            if (isBetter && tools.History.BreachOf(site) == 0 && tools.History.HasAllOutputs(site))
            {
                best = standing;
                tools.History.Told.Point(tools.History.FirstTold(site)).CopyTo(point);
                value = tools.Ranking.Goal.Sign * standing.Mean;
            }
        }
    }
}
