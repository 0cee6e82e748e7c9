namespace ReGP;

/// <summary>How a run models its values: mostly, where it puts the validation threshold that ends the range of interest.</summary>
public enum Strategy
{
    /// <summary>
    /// An optimizer starts from the centre of the box, and shares its steps between local searches under a learnt metric and
    /// several models of the whole box, by what pays in the run. For a level set it is <see cref="Spatial"/>.
    /// </summary>
    Auto = 0,

    /// <summary>A plain Gaussian process, for comparison.</summary>
    None = 1,

    /// <summary>reGP, with the threshold at a quantile of the initial design's values.</summary>
    Constant = 2,

    /// <summary>reGP, with the threshold at a quantile of all the values, so that it closes in on the optimum.</summary>
    Concentration = 3,

    /// <summary>reGP, with the threshold at a quantile of the function over the box, estimated by nearest neighbours.</summary>
    Spatial = 4,

    /// <summary>A baseline for noiseless optimization: a plain process on values capped at Q3 + 1.5 (Q3 - Q1).</summary>
    Clipped = 5,

    /// <summary>A baseline for noiseless optimization: a plain process on a Box-Cox transform of the values.</summary>
    Power = 6,
}
