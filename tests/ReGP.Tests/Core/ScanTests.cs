using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using ReGP.Covariance;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Tests.Core;

/// <summary>The fast passes over many points, against the plain formulas.</summary>
public sealed class ScanTests
{
    [Theory, InlineData(false), InlineData(true)]
    public void ColumnsOfAnyLengthFindEachDistanceAndEachPoint(bool isDiagonal)
    {
        double[,] entries = isDiagonal ? new double[,] { { 2, 0, 0 }, { 0, 3, 0 }, { 0, 0, 0.5 } } : new double[,] { { 2, 0, 0 }, { 1, 3, 0 }, { -4, 7, 0.5 } };
        var metric = Triangle.Identity(3);
        Assert.True(metric.IsDiagonal);
        Assert.All(Enumerable.Range(0, 9).Where(at => at % 3 <= at / 3), at => metric[at / 3, at % 3] = entries[at / 3, at % 3]);
        Assert.Equal(isDiagonal, metric.IsDiagonal);

        double[][] points = [.. new Random(1).Uniform(3 * 13).Chunk(3)];
        double[] x = [0.2, 0.9, 0.4];
        double Mapped(double[] point) => Math.Pow((Matrix<double>.Build.DenseOfArray(entries) * Vector<double>.Build.Dense(3, j => point[j] - x[j])).L2Norm(), 2);

        var columns = new PointColumns(points.Length, 3);
        for (int count = 1; count <= points.Length; count++)
        {
            Assert.Equal(-1, columns.IndexOf(points[count - 1]));
            columns.Set(count - 1, points[count - 1]);
            double[] squares = [.. points[..count].Select(point => Distance.SSD(point, x))];
            Expect.Close(squares, columns.SquaredDistances(x).ToArray(), 1e-14);
            Expect.Close([.. points[..count].Select(Mapped)], columns.SquaredDistances(metric, x).ToArray(), 1e-13);
            Assert.Equal(squares.Min(), columns.Nearest(x, out int nearest), 14);
            Assert.Equal(Array.IndexOf(squares, squares.Min()), nearest);
            Assert.Equal(Enumerable.Range(0, count), points[..count].Select(point => columns.IndexOf(point)));
        }
    }

    [Fact]
    public void DominanceFollowsSitesThatComeChangeAndLeave()
    {
        var random = new Random(2);
        var sites = new Sites(capacity: 20, dimension: 1, noiseVariance: 0);
        var dominance = new Dominance(sites, objectives: 2);
        Dictionary<int, double[]> values = [];
        for (int step = 0; step < 500; step++)
        {
            int site = sites.Count < 20 && (sites.Count < 3 || random.Next(2) == 0) ? sites.Add([step], 0) : sites.Live[random.Next(sites.Count)];
            values[site] = random.Next(5) == 0 ? [] : [random.Next(5), random.Next(5)];
            dominance.Set(site, values[site]);
            if (random.Next(3) == 0)
            {
                sites.Remove(sites.Live[random.Next(sites.Count)]);
            }

            int[] live = [.. sites.Live.ToArray().Where(own => values[own].Length > 0)];
            bool Beats(int a, int b) => values[a].Zip(values[b]).All(pair => pair.First <= pair.Second) && (sites.CameBefore(a, b) || !values[a].SequenceEqual(values[b]));
            Assert.Equal(live.Where(own => !live.Any(other => Beats(other, own))), sites.Live.ToArray().Where(dominance.IsUnbeaten));
        }
    }

    [Theory, InlineData(128), InlineData(256), InlineData(512)]
    public void CovariancesOnALineAreMaternsPlusTheirTerms(int bits)
    {
        var engine = new Engine(Backend.Managed, bits);
        double[] places = [.. new Random(3).Uniform(engine.Height - 2).Select(u => 33 * u), 1e90, -1e90];
        var points = new PointSet(engine, places.Length, LineKernels.Features);
        Assert.All(places.Index(), place => LineKernels.Add(points, place.Item, place.Index, 2));
        double[] panel = [.. Enumerable.Repeat(1.0, places.Length * places.Length)];
        LineKernels.Create(engine).AddCovariances(points, 0, points, panel);

        static double Matern52(double s) => (1 + s + (s * s / 3)) * Math.Exp(-s);
        Expect.Close([.. from column in places.Index() from row in places.Index() select 5 + (row.Index * column.Index) + Matern52(Math.Sqrt(5) * Math.Abs(row.Item - column.Item))], panel, 1e-13);
    }
}
