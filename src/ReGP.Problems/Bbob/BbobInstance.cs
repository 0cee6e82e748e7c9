using ReGP.Numerics;

namespace ReGP.Problems.Bbob;

/// <summary>One of the peaks of Gallagher's functions.</summary>
/// <param name="Centre">Its place.</param>
/// <param name="Height">Ten for the highest.</param>
/// <param name="Curvatures">Along each rotated axis.</param>
internal sealed record Peak(double[] Centre, double Height, double[] Curvatures);

/// <summary>The random parts of a BBOB function, under the names of its definition.</summary>
/// <param name="Optimum">The minimizer.</param>
/// <param name="R">A rotation.</param>
/// <param name="Q">Another.</param>
/// <param name="Peaks">Empty but for Gallagher's functions.</param>
internal sealed record BbobInstance(double[] Optimum, Rotation R, Rotation Q, Peak[] Peaks)
{
    /// <summary>Draws an instance from the distributions of the definitions. The numbers are ours, and not COCO's.</summary>
    public static BbobInstance Draw(int function, int dimension, long seed)
    {
        var rng = new Rng((ulong)seed, stream: (ulong)((1000 * function) + dimension));
        var r = Rotation.Draw(dimension, rng);
        var q = Rotation.Draw(dimension, rng);
        double[] uniform = Uniform(dimension, 4, rng);
        Peak[] peaks = function switch
        {
            21 => DrawPeaks(dimension, count: 101, firstCondition: 1e3, reach: 5, rng),
            22 => DrawPeaks(dimension, count: 21, firstCondition: 1e6, reach: 4.9, rng),
            _ => [],
        };
        double[] optimum = function switch
        {
            4 => [.. uniform.Select((x, i) => i % 2 == 0 ? Math.Abs(x) : x)],
            5 => Corner(uniform, 5),
            8 => [.. uniform.Select(x => 0.75 * x)],
            9 or 19 => r.Undo([.. uniform.Select(_ => 0.5 / BbobFunctions.RosenbrockScale(dimension))]),
            20 => Corner(uniform, 4.2096874633 / 2),
            21 or 22 => peaks[0].Centre,
            24 => Corner(uniform, 1.25),
            _ => uniform,
        };
        return new BbobInstance(optimum, r, q, peaks);
    }

    private static double[] Uniform(int dimension, double reach, Rng rng) => [.. Enumerable.Range(0, dimension).Select(_ => rng.Uniform(-reach, reach))];

    private static double[] Corner(double[] signs, double size) => [.. signs.Select(sign => Math.CopySign(size, sign))];

    private static T[] Shuffled<T>(IEnumerable<T> items, Rng rng) => [.. items.OrderBy(_ => rng.Uniform())];

    private static Peak[] DrawPeaks(int dimension, int count, double firstCondition, double reach, Rng rng)
    {
        double[] Curvatures(double condition) =>
            Shuffled(Enumerable.Range(0, dimension).Select(i => Math.Pow(condition, (0.5 * i / (dimension - 1)) - 0.25)), rng);

        var highest = new Peak(Uniform(dimension, 0.8 * reach, rng), 10, Curvatures(firstCondition));
        double[] ramp = [.. Enumerable.Range(0, count - 1).Select(k => k / (count - 2.0))];
        double[] conditions = Shuffled(ramp.Select(t => Math.Pow(1e6, t)), rng);
        return [highest, .. ramp.Select((t, k) => new Peak(Uniform(dimension, reach, rng), 1.1 + (8 * t), Curvatures(conditions[k])))];
    }
}
