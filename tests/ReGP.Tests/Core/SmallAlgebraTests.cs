using ReGP.Numerics;

namespace ReGP.Tests.Core;

/// <summary>The eigenvalues, the update of a factor and the selection that a response surface rests on.</summary>
public sealed class SmallAlgebraTests
{
    /// <summary>The second difference of order n has the eigenvalues 2 - 2 cos(k pi / (n + 1)).</summary>
    [Theory, InlineData(1), InlineData(2), InlineData(7), InlineData(16)]
    public void ASecondDifferenceHasItsEigenvalues(int order)
    {
        double[] matrix = [.. from i in Enumerable.Range(0, order) from j in Enumerable.Range(0, order) select i == j ? 2.0 : Math.Abs(i - j) == 1 ? -1 : 0];
        var eigen = new SymmetricEigen(order);
        matrix.CopyTo(eigen.Matrix);
        eigen.Solve();
        Expect.Close(Enumerable.Range(1, order).Select(k => 2 - (2 * Math.Cos(k * Math.PI / (order + 1)))), Enumerable.Range(0, order).Select(eigen.Value).Order(), 1e-12);
        for (int k = 0; k < order; k++)
        {
            double[] vector = eigen.Vector(k).ToArray();
            Assert.Equal(1, Vectors.Length(vector), 1e-12);
            Expect.Close(vector.Select(entry => eigen.Value(k) * entry), matrix.Chunk(order).Select(row => Vectors.Dot(row, vector)), 1e-7);
        }
    }

    [Fact]
    public void OuterProductsAddUpToAFactorOfTheirSum()
    {
        var factor = new Triangle(2);
        factor.AddOuter([0, 3]);
        factor.AddOuter([-2, -4]);

        // [[4, 8], [8, 25]] = [[2, 0], [4, 3]] [[2, 4], [0, 3]].
        Expect.Close([2, 4, 3], factor.Entries.ToArray(), 1e-15);
    }

    [Fact]
    public void SelectionAgreesWithSorting()
    {
        var random = new Random(0);
        for (int count = 1; count < 40; count++)
        {
            double[] values = [.. Enumerable.Range(0, count).Select(_ => (double)random.Next(12))];
            double[] sorted = [.. values.Order()];
            Assert.Equal(sorted, Enumerable.Range(0, count).Select(rank => Sample.Select([.. values], (rank + 0.5) / count)));
            Assert.Equal(sorted[^1], Sample.Select(values, 1));
        }
    }
}
