namespace ReGP.State;

/// <summary>A part of a run that learns from step to step, and so has its own part of a snapshot.</summary>
internal interface IStateful
{
    /// <summary>Forgets all that names an observation, once one has been withdrawn.</summary>
    void Reset();

    /// <summary>Follows the history, once a site has left it and the later ones have moved up.</summary>
    void Forget(int site);

    void Save(StateWriter writer);

    /// <summary>Reads what <see cref="Save"/> wrote. The history is in place by then.</summary>
    void Restore(ref StateReader reader);
}
