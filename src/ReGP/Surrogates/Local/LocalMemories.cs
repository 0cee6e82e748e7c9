using ReGP.Observations;
using ReGP.State;

namespace ReGP.Surrogates.Local;

/// <summary>What one search has learnt of each output.</summary>
internal sealed class LocalMemories(Problem problem) : ICache
{
    private readonly LocalMemory[] _memories = [.. Enumerable.Range(0, problem.Outputs).Select(_ => new LocalMemory(problem.Dimension))];

    public LocalMemory this[int output] => _memories[output];

    /// <summary>The greatest <see cref="LocalMemory.NoiseShare"/> of an objective.</summary>
    public double NoiseShare()
    {
        double share = 0;
        foreach (LocalMemory memory in _memories.AsSpan(0, problem.Objectives))
        {
            share = Math.Max(share, memory.NoiseShare);
        }

        return share;
    }

    public void Reset()
    {
        foreach (LocalMemory memory in _memories)
        {
            memory.Reset();
        }
    }

    public void CopyFrom(LocalMemories other)
    {
        for (int output = 0; output < _memories.Length; output++)
        {
            _memories[output].CopyFrom(other[output]);
        }
    }

    public void Save(StateWriter writer)
    {
        foreach (LocalMemory memory in _memories)
        {
            memory.Save(writer);
        }
    }

    public void Restore(ref StateReader reader)
    {
        foreach (LocalMemory memory in _memories)
        {
            memory.Restore(ref reader);
        }
    }
}
