using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ReGP.Acquisition;

/// <summary>
/// The values that would improve a front, as disjoint boxes, with one objective to a lane of a vector. The upper corners are the local
/// upper bounds of Lacour, Klamroth and Fonseca, "A box decomposition algorithm to compute the hypervolume indicator" (2017). Each
/// such corner u is held in coordinate k by a point z(k), and its box starts in coordinate j at the greatest z(k)[j] with k &lt; j.
/// </summary>
/// <param name="objectives">At most four. The other lanes run from minus infinity to 1, and points are 0 in them.</param>
/// <param name="capacity">The most boxes. Points that would need more are left out.</param>
internal sealed class ImprovementBoxes(int objectives, int capacity)
{
    private static readonly Vector256<double> Bottom = Vector256.Create(double.NegativeInfinity);

    private readonly Vector256<double>[] _uppers = new Vector256<double>[capacity];
    private readonly Holders[] _holders = new Holders[capacity];
    private int _count;

    public ReadOnlySpan<Vector256<double>> Uppers => _uppers.AsSpan(0, _count);

    /// <summary>Starts again with one box: all that is below a reference point.</summary>
    public void Reset(Vector256<double> reference)
    {
        _uppers[0] = reference;
        ((Span<Vector256<double>>)_holders[0]).Fill(Bottom);
        _count = 1;
    }

    /// <summary>Takes out all that a point covers. Where it ties with an earlier point, it counts as a hair worse.</summary>
    public void Cover(Vector256<double> point)
    {
        // Backwards, so that a box that takes the place of another has been dealt with.
        for (int box = _count - 1; box >= 0 && _count + objectives <= capacity; box--)
        {
            if (Vector256.LessThanAll(point, _uppers[box]))
            {
                Split(box, point);
                _count--;
                _uppers[box] = _uppers[_count];
                _holders[box] = _holders[_count];
            }
        }
    }

    public Vector256<double> Lower(int box)
    {
        ref Holders z = ref _holders[box];
        return Vector256.Create(double.NegativeInfinity, z[0][1], double.MaxNative(z[0][2], z[1][2]), double.MaxNative(double.MaxNative(z[0][3], z[1][3]), z[2][3]));
    }

    /// <summary>Lowers each coordinate of a corner to the point's in turn, and keeps the results that all their holders still hold.</summary>
    private void Split(int box, Vector256<double> point)
    {
        Vector256<double> holder = Vector256.ConditionalSelect(Vector256.LessThan(Vector256<double>.Indices, Vector256.Create((double)objectives)), point, Bottom);
        for (int j = 0; j < objectives; j++)
        {
            bool isHeld = true;
            for (int k = 0; k < objectives; k++)
            {
                isHeld &= k == j || _holders[box][k][j] <= point[j];
            }

            if (isHeld)
            {
                _uppers[_count] = _uppers[box].WithElement(j, point[j]);
                _holders[_count] = _holders[box];
                _holders[_count++][j] = holder;
            }
        }
    }

    [InlineArray(4)]
    private struct Holders
    {
        private Vector256<double> _first;
    }
}
