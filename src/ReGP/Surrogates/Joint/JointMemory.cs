using ReGP.State;
using ReGP.Surrogates.Local;

namespace ReGP.Surrogates.Joint;

/// <summary>What each model of a <see cref="JointSurrogate"/> has learnt at one scale: around a point, or over the box.</summary>
internal sealed class JointMemory(int models, int dimension) : IStateful
{
    private readonly LocalMemory[] _memories = [.. Enumerable.Range(0, models).Select(_ => new LocalMemory(dimension))];

    public LocalMemory this[int model] => _memories[model];

    /// <summary>The greatest <see cref="LocalMemory.NoiseShare"/> among some of the first.</summary>
    public double NoiseShare(int count)
    {
        double share = 0;
        foreach (LocalMemory memory in _memories.AsSpan(0, count))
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

    /// <summary>It names no site.</summary>
    public void Forget(int site)
    {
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
