namespace ReGP.Numerics;

/// <summary>SplitMix64: a generator whose whole state is one number, so a snapshot can hold it.</summary>
internal sealed class Rng
{
    /// <summary>Starts one of the independent streams of a seed.</summary>
    public Rng(ulong seed, ulong stream = 0) => State = Mix(Mix(seed) + stream);

    public ulong State { get; set; }

    /// <summary>Uniform on [0, 1).</summary>
    public double Uniform() => (Mix(State += 0x9E3779B97F4A7C15) >> 11) * (1.0 / (1L << 53));

    public double Uniform(double lower, double upper) => lower + ((upper - lower) * Uniform());

    /// <summary>Uniform on 0, ..., count - 1.</summary>
    public int Below(int count) => (int)(Uniform() * count);

    public double Gaussian() => Math.Sqrt(-2 * Math.Log(1 - Uniform())) * Math.Cos(2 * Math.PI * Uniform());

    public void Fill(Span<double> point)
    {
        foreach (ref double coordinate in point)
        {
            coordinate = Uniform();
        }
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
