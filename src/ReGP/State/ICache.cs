namespace ReGP.State;

/// <summary>A part of a run that learns from step to step. A snapshot keeps what it has learnt, and a run can do without that.</summary>
internal interface ICache
{
    void Save(StateWriter writer);

    /// <summary>Reads what <see cref="Save"/> wrote. The observations are in place by then.</summary>
    void Restore(ref StateReader reader);
}
