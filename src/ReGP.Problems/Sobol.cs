using System.Numerics;

namespace ReGP.Problems;

/// <summary>The Sobol' sequence in up to ten dimensions, with Joe and Kuo's direction numbers.</summary>
internal static class Sobol
{
    private const int Bits = 30;

    /// <summary>From the second dimension on: the inner coefficients of a primitive polynomial, and the first direction numbers.</summary>
    private static readonly (int Coefficients, int[] Initial)[] Polynomials =
    [
        (0, [1]), (1, [1, 3]), (1, [1, 3, 1]), (2, [1, 1, 1]), (1, [1, 1, 3, 3]),
        (4, [1, 3, 5, 13]), (2, [1, 1, 5, 5, 17]), (4, [1, 1, 5, 5, 5]), (7, [1, 1, 7, 11, 19]),
    ];

    /// <summary>The first points in the unit box, in Gray-code order from the origin.</summary>
    public static IEnumerable<double[]> Points(int count, int dimension)
    {
        int[][] directions = [.. Enumerable.Range(0, dimension).Select(Directions)];
        var state = new int[dimension];
        for (int i = 1; i <= count; i++)
        {
            yield return [.. state.Select(bits => Math.ScaleB(bits, -Bits))];
            for (int j = 0; j < dimension; j++)
            {
                state[j] ^= directions[j][BitOperations.TrailingZeroCount(i)];
            }
        }
    }

    private static int[] Directions(int axis)
    {
        (int coefficients, int[] initial) = axis == 0 ? (0, [.. Enumerable.Repeat(1, Bits)]) : Polynomials[axis - 1];
        int degree = initial.Length;
        var v = new int[Bits];
        for (int k = 0; k < Bits; k++)
        {
            v[k] = k < degree ? initial[k] << (Bits - 1 - k) : v[k - degree] ^ (v[k - degree] >> degree);
            for (int i = 1; i < degree && k >= degree; i++)
            {
                v[k] ^= ((coefficients >> (degree - 1 - i)) & 1) * v[k - i];
            }
        }

        return v;
    }
}
