namespace ReGP.State;

/// <summary>A part of a run that learns from step to step, and so has its own part of a snapshot.</summary>
internal interface IStateful
{
    /// <summary>Forgets all that names an observation, once one has been withdrawn.</summary>
    void Reset();

    void Save(StateWriter writer);

    /// <summary>Reads what <see cref="Save"/> wrote. The history is in place by then.</summary>
    void Restore(ref StateReader reader);
}
