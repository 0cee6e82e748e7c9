namespace ReGP.Tests.Runs;

/// <summary>Every feature with every other. Each run also checks that no ask and no tell allocates.</summary>
public sealed class CombinationTests
{
    private const int Seeds = 120;

    [Fact]
    public void EverySuggestionIsLegal() => ForEach(0, mixture => mixture.Run(mixture.Options, afterAsk: optimizer =>
    {
        double[][] pending = [.. optimizer.Pending.ToArray().Chunk(mixture.Variables.Length)];
        double[] x = pending[^1];
        bool[] isAbsent = [.. mixture.Variables.Select(variable => variable.Parent is int parent && !variable.ParentValues.Contains(x[parent]))];
        Assert.Equal(isAbsent, x.Select(double.IsNaN));
        Assert.All(mixture.Variables.Zip(x).Where(pair => !double.IsNaN(pair.Second)), pair => AssertIsValueOf(pair.First, pair.Second));
        Assert.True(mixture.Options.CandidateList is not CandidateList list || list.Rows.ToArray().Chunk(x.Length).Any(row => row.SequenceEqual(x)));
        Assert.All(mixture.Options.LinearConstraints, rule => Assert.InRange(rule.Coefficients.ToArray().Zip(x[..2], (a, b) => a * b).Sum(), rule.Range.Lower - 1e-12, rule.Range.Upper + 1e-12));
        Assert.True(mixture.Options.Admits?.Invoke(x) != false);
        Assert.DoesNotContain(x, pending[..^1]);
        Assert.DoesNotContain(x, mixture.Options.NoiseVariance == 0 ? optimizer.Points.ToArray().Chunk(x.Length) : []);
    }));

    /// <summary>The run that is not resumed is asked for its best point and a prediction at each step, which must leave no trace either.</summary>
    [Fact]
    public void ARunThatIsResumedAtEveryStepIsTheSame() => ForEach(Seeds, mixture => Assert.Equal(
        mixture.Run(mixture.Options, afterAsk: Query),
        mixture.Run(mixture.Options, optimizer => (Optimizer)SequentialDesign.FromBytes(optimizer.ToBytes(), clock: null, mixture.Options.Admits))));

    [Fact]
    public void ARuleThatExcludesNothingChangesNothing() => ForEach(2 * Seeds, mixture => Assert.Equal(
        mixture.Run(mixture.Options with { LinearConstraints = [], Admits = null }),
        mixture.Run(mixture.Options with { LinearConstraints = [mixture.Rule([1, 1], -1, 5)], Admits = _ => true })));

    [Fact]
    public void AConstraintThatIsNeverNearChangesNothing() => ForEach(3 * Seeds, mixture => Assert.Equal(
        mixture.Run(mixture.Options),
        mixture.Run(mixture.Options with { Constraints = [.. mixture.Options.Constraints, Designs.AtMost(100)] })));

    private static void ForEach(int firstSeed, Action<Combination> check) => Assert.All(Enumerable.Range(firstSeed, Seeds), seed => check(new Combination(seed)));

    private static void Query(Optimizer optimizer)
    {
        double[] point = optimizer.Pending[..optimizer.Variables.Length].ToArray();
        Exception refusal = Record.Exception(() => optimizer.Predict(point, new double[1], new double[1]));
        Assert.True(refusal is null or InvalidOperationException, refusal?.ToString());
        Assert.False(optimizer.Options.Objectives.Count == 1 && optimizer.TryGetBest(point, out double best) && double.IsNaN(best));
        Assert.False(optimizer.HasConverged(1) && optimizer.Front.IsEmpty);
    }

    private static void AssertIsValueOf(Variable variable, double value)
    {
        Assert.InRange(value, variable.Lower, variable.Upper);
        Assert.True(variable.Kind switch
        {
            VariableKind.Integer or VariableKind.LogInteger or VariableKind.Category => double.IsInteger(value),
            VariableKind.Stepped => Math.Abs(Math.IEEERemainder(value - variable.Lower, variable.Step)) < 1e-12,
            VariableKind.Listed => variable.Values.Contains(value),
            _ => true,
        });
    }
}
