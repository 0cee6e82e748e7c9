using ReGP.Acquisition;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates;

namespace ReGP.Search;

/// <summary>
/// The most promising of a few points that are far from all others. Whatever the models believe, these points come to cover
/// the box, so no basin is overlooked for ever.
/// </summary>
internal sealed class SpreadSearcher(SearchTools tools, IWorkingSet workingSet, Treatment treatment, IAim aim) : ISearcher
{
    /// <summary>More would let the model keep the points out of any region that it dislikes.</summary>
    private const int Candidates = 4;

    private readonly SpaceFiller _filler = new(tools.History, design: []);
    private readonly double[] _candidates = new double[Candidates * tools.Settings.Dimension];

    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        for (int i = 0; i < Candidates; i++)
        {
            if (_filler.Suggest(rng, Candidate(i)) is null)
            {
                return null;
            }
        }

        GlobalSurrogate model = tools.Model;
        if (!model.FitForStep(workingSet, treatment))
        {
            return null;
        }

        Candidate(MostPromising(model)).CopyTo(unit);
        return new Suggestion(model.Report);
    }

    private Span<double> Candidate(int index) => _candidates.AsSpan(index * tools.Settings.Dimension, tools.Settings.Dimension);

    private int MostPromising(GlobalSurrogate model)
    {
        Utility utility = aim.For(model);
        double ValueOf(int i) => utility.Evaluate(model.Batch.Mean[i], model.Batch.Sd[i], out _, out _);

        for (int i = 0; i < Candidates; i++)
        {
            model.Posterior.Enqueue(Candidate(i), model.Batch);
        }

        model.Posterior.Predict(model.Batch);
        int best = 0;
        for (int i = 1; i < Candidates; i++)
        {
            best = ValueOf(i) > ValueOf(best) ? i : best;
        }

        return best;
    }
}
