namespace ReGP.Problems;

/// <summary>The paper's measure of a level-set estimate: the expected share of the box that it misclassifies, on a Sobol' sequence.</summary>
internal sealed class SymmetricDifference
{
    private const int SampleSize = 1 << 15;

    private readonly double[] _points;
    private readonly bool[] _inside;

    public SymmetricDifference(Problem problem, double level)
    {
        double[][] points = [.. Sobol.Points(SampleSize, problem.Variables.Length).Select(problem.FromUnit)];
        _points = [.. points.SelectMany(point => point)];
        _inside = [.. points.Select(point => problem.Function(point) <= level)];
    }

    public double Of(LevelSetEstimator estimator)
    {
        var probability = new double[SampleSize];
        estimator.Probability(_points, probability);
        return probability.Select((p, i) => _inside[i] ? 1 - p : p).Average();
    }
}
