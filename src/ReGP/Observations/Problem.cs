using ReGP.Space;

namespace ReGP.Observations;

/// <summary>What each output is for, whether it is noisy, and where a point may lie. One plain objective is the case of one output.</summary>
/// <param name="region">The variables and the known constraints.</param>
/// <param name="goals">One for each output of an evaluation, the objectives first.</param>
/// <param name="noiseVariance">As the user declared it: zero for no noise, and null for one that is unknown.</param>
internal sealed class Problem(Region region, Goal[] goals, double? noiseVariance)
{
    public Region Region => region;

    public SearchSpace Space { get; } = region.Space;

    /// <summary>The number of coordinates in the unit box.</summary>
    public int Dimension { get; } = region.Space.FreeDimension;

    public ReadOnlySpan<Goal> Goals => goals;

    /// <summary>That of the first output.</summary>
    public Goal Goal => goals[0];

    public int Outputs => goals.Length;

    public int Objectives { get; } = goals.Count(goal => goal.Range is null);

    /// <summary>Whether every suggestion is one of a list of candidates.</summary>
    public bool IsListed => region.Catalogue is not null;

    public double? NoiseVariance => noiseVariance;

    public bool IsNoisy => noiseVariance != 0;
}
