namespace ReGP.Defaults;

/// <summary>A searcher's weight while it earns nothing, in each situation of a run. Where it is zero the searcher takes no part.</summary>
/// <param name="Free">Where all that was tried is feasible.</param>
/// <param name="Limited">Where much of the box is not. In between, the weight is in between.</param>
/// <param name="OnFront">Once several objectives have a front.</param>
internal readonly record struct Floors(double Free = 0, double Limited = 0, double OnFront = 0)
{
    /// <summary>It is large, since a valley can take many steps before it pays.</summary>
    public static Floors Refiner => new(Free: 0.2, Limited: 0.2);

    /// <summary>Under limits, another feasible basin is found by a restart and by the models of all outputs, or hardly at all.</summary>
    public static Floors Restarter => new(Free: 0.02, Limited: 0.3);

    public static Floors AllOutputs => new(Limited: 0.1, OnFront: 1);

    /// <summary>The additive model passes its turn where it does not fit, so its floor costs little there.</summary>
    public static Floors Axes => new(Free: 0.08);

    /// <summary>That of each model of the whole box, and of the points that are far from all others.</summary>
    public static Floors Explorer => new(Free: 0.025);

    /// <summary>With noise and no response surface, only a model of every observation can average it out.</summary>
    public static Floors NoisyModel => new(Free: 0.5, Limited: 0.5);

    /// <summary>That model learns the large values, which outline a noisy basin, from points all over the box.</summary>
    public static Floors NoisySpread => new(Free: 0.2, Limited: 0.2);

    public static Floors FrontRefiner => new(OnFront: 1.8);

    public static Floors FrontMutator => new(OnFront: 0.3);
}
