namespace ReGP.Observations;

/// <summary>The volume of the values that are no better than some point of a set, and no worse than a reference. Lower is better.</summary>
internal static class Hypervolume
{
    /// <summary>Takes the points one after another. It allocates, and with four objectives its time grows as the square of their number.</summary>
    public static double Of(ReadOnlySpan<double> points, double[] reference)
    {
        // Fewer than three objectives are padded with sides of length one.
        int padding = Math.Max(0, 3 - reference.Length);
        double[] corner = [.. reference, .. Enumerable.Repeat(1.0, padding)];
        IEnumerable<double[]> padded = points.ToArray().Chunk(reference.Length).Select(double[] (point) => [.. point, .. new double[padding]]);
        return Volume(padded.Where(point => Front.Covers(point, corner)), corner, corner.Length - 1);
    }

    /// <summary>Sweeps up a coordinate. The section of each slab is the volume, in the coordinates before it, of the points below.</summary>
    private static double Volume(IEnumerable<double[]> points, double[] corner, int swept)
    {
        double[][] sorted = [.. points.OrderBy(point => point[swept])];
        var staircase = new Staircase(corner[0], corner[1]);
        double volume = 0;
        for (int i = 0; i < sorted.Length; i++)
        {
            double section = swept == 2 ? staircase.Add(sorted[i][0], sorted[i][1]) : Volume(sorted.Take(i + 1), corner, swept - 1);
            double top = i + 1 < sorted.Length ? sorted[i + 1][swept] : corner[swept];
            volume += section * (top - sorted[i][swept]);
        }

        return volume;
    }

    /// <summary>A front in the plane. Its steps run from the top left to the bottom right, between two that enclose nothing.</summary>
    private sealed class Staircase(double right, double top)
    {
        private readonly List<(double X, double Y)> _steps = [(double.NegativeInfinity, top), (right, double.NegativeInfinity)];
        private double _area;

        /// <summary>Adds a point, and returns the area so far.</summary>
        public double Add(double x, double y)
        {
            int found = _steps.BinarySearch((x, y));
            int first = found < 0 ? ~found : found;
            if (found >= 0 || _steps[first - 1].Y <= y)
            {
                return _area;
            }

            int next = first;
            for (double left = x; ; left = _steps[next++].X)
            {
                _area += (_steps[next].X - left) * (_steps[next - 1].Y - y);
                if (_steps[next].Y < y)
                {
                    break;
                }
            }

            _steps.RemoveRange(first, next - first);
            _steps.Insert(first, (x, y));
            return _area;
        }
    }
}
