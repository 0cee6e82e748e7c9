using System.Runtime.CompilerServices;

namespace ReGP.Numerics;

/// <summary>Distances between points of the unit box. A list of points holds them one after another.</summary>
internal static class Geometry
{
    /// <summary>Points this close in every coordinate count as one point.</summary>
    public const double SamePoint = 1e-12;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquaredDistance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int j = 0; j < a.Length; j++)
        {
            sum += (a[j] - b[j]) * (a[j] - b[j]);
        }

        return sum;
    }

    /// <summary>The squared distance from a point to the nearest of a list; infinite, with index -1, if the list is empty.</summary>
    public static double Nearest(ReadOnlySpan<double> points, ReadOnlySpan<double> point, out int index)
    {
        double least = double.PositiveInfinity;
        index = -1;
        for (int i = 0, start = 0; start < points.Length; i++, start += point.Length)
        {
            double distance = SquaredDistance(point, points[start..]);
            if (distance < least)
            {
                (least, index) = (distance, i);
            }
        }

        return least;
    }

    /// <summary>Whether no coordinate of two points differs by more than a tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AreWithin(ReadOnlySpan<double> a, ReadOnlySpan<double> b, double tolerance)
    {
        for (int j = 0; j < a.Length; j++)
        {
            if (!(Math.Abs(a[j] - b[j]) <= tolerance))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The first of <paramref name="count"/> points that is the same as the given one, or -1.</summary>
    public static int IndexOf(ReadOnlySpan<double> points, int count, ReadOnlySpan<double> point)
    {
        for (int i = 0; i < count; i++)
        {
            if (AreWithin(point, points[(i * point.Length)..], SamePoint))
            {
                return i;
            }
        }

        return -1;
    }
}
