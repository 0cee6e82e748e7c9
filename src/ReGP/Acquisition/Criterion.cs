namespace ReGP;

/// <summary>What an optimizer looks for in its next point. The formulas are for minimization.</summary>
public enum Criterion
{
    /// <summary>The greatest expected improvement, E max(0, best - f(x)). With noise it is discounted where the model is already sure.</summary>
    ExpectedImprovement = 0,

    /// <summary>The lowest <see cref="OptimizerOptions.UcbQuantile"/> quantile of the prediction, mean - beta sd.</summary>
    Ucb = 1,
}
