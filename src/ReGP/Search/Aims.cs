using ReGP.Acquisition;
using ReGP.Surrogates;

namespace ReGP.Search;

/// <summary>What a step on the global model looks for.</summary>
internal interface IAim
{
    /// <summary>The criterion, for the model as it has just been fitted.</summary>
    Utility For(GlobalSurrogate model);
}

/// <summary>Points that may lie on either side of a level.</summary>
internal sealed class LevelAim(double level) : IAim
{
    public Utility For(GlobalSurrogate model) => Utility.Straddle(model.Estimate.Standardize(level));
}

/// <summary>The lowest bound, mean - beta sd.</summary>
internal sealed class BoundAim(double beta) : IAim
{
    public Utility For(GlobalSurrogate model) => Utility.LowerBound(beta);
}

/// <summary>The greatest expected improvement.</summary>
/// <param name="isNoisy">Whether to discount it where the model is already sure.</param>
/// <param name="margin">
/// What does not count as an improvement, as a share of the process's deviation or, if that is less, of the best value's
/// depth below its mean. With a margin, a step is a scout: it leaves a basin that is used up.
/// </param>
internal sealed class ImprovementAim(bool isNoisy, double margin = 0) : IAim
{
    public Utility For(GlobalSurrogate model)
    {
        // Pending points count as having come out at their mean, so an improvement that they promise is already made.
        double best = Math.Min(model.Incumbent, model.BestPendingMean());
        double target = best - (margin * Math.Min(1, Math.Abs(model.Incumbent)));
        return Utility.LogImprovement(target, isNoisy ? Math.Sqrt(model.Estimate.NoiseRatio) : 0);
    }
}
