namespace ReGP.Numerics;

/// <summary>
/// The point p nearest to p0 for which each of some rows a has lower &lt;= a'p &lt;= upper. A row may have a price, and is then
/// broken if that is cheaper: it adds price times its excess to |p - p0|^2 / 2. Any strictly convex QP has this form in the
/// coordinates that whiten its Hessian.
/// </summary>
/// <remarks>
/// A dual active-set method. It keeps p = p0 - sum of lambda a, where each multiplier lambda lies within its row's price, and is
/// positive on an upper bound. It mends one row at a time, and holds on their bounds those that it mended before.
/// </remarks>
internal sealed class Projection(int capacity, int dimension)
{
    /// <summary>An error of this share of |a| (|p0| + |p|) is rounding.</summary>
    private const double Rounding = 1e-14;

    /// <summary>The same for a row that the held ones determine, since its error is a sum of theirs.</summary>
    private const double ImpliedRounding = 1e-10;

    /// <summary>The held rows determine a row that has less than this share of its length outside their span.</summary>
    private const double Dependence = 1e-10;

    /// <summary>Exact arithmetic could not cycle, and takes about one pivot a row. This many for each is the limit.</summary>
    private const int PivotsPerRow = 6;

    private readonly double[] _rows = new double[capacity * dimension];
    private readonly Row[] _states = new Row[capacity];
    private readonly RowBasis _held = new(dimension);

    public int Count { get; private set; }

    public void Clear() => Count = 0;

    /// <summary>Adds a row, and returns its coefficients for the caller to write.</summary>
    public Span<double> Add(double lower, double upper, double price = double.PositiveInfinity)
    {
        _states[Count] = new Row { Lower = lower, Upper = upper, Price = price };
        return Coefficients(Count++);
    }

    /// <summary>After a solve: a row's lambda.</summary>
    public double Multiplier(int row) => _states[row].Multiplier;

    /// <summary>Moves p0 to p. False if the rows that have no price leave no point.</summary>
    public bool Solve(Span<double> point)
    {
        _held.Clear();
        for (int i = 0; i < Count; i++)
        {
            _states[i].Length = Vectors.Length(Coefficients(i));
        }

        double start = Vectors.Length(point);
        for (int pivots = 0; pivots < PivotsPerRow * (Count + 1); pivots++)
        {
            double size = start + Vectors.Length(point);
            int worst = FindWorst(point, Rounding * size);
            if (worst < 0)
            {
                return true;
            }

            if (!Mend(worst, point, ImpliedRounding * size))
            {
                return false;
            }
        }

        return false;
    }

    private Span<double> Coefficients(int row) => _rows.AsSpan(row * dimension, dimension);

    /// <summary>The row that is furthest from where its multiplier says it should be, or -1.</summary>
    private int FindWorst(ReadOnlySpan<double> point, double tolerance)
    {
        int worst = -1;
        for (int i = 0; i < Count; i++)
        {
            ref Row row = ref _states[i];
            double error = row.IsSettled ? 0 : Math.Abs(row.Error(Vectors.Dot(Coefficients(i), point)));
            if (error > tolerance * row.Length)
            {
                worst = i;
                tolerance = error / row.Length;
            }
        }

        return worst;
    }

    /// <summary>Moves a row's multiplier until the row is on its bound, or until it may go no further.</summary>
    private bool Mend(int index, Span<double> point, double impliedTolerance)
    {
        ref Row row = ref _states[index];
        double error = row.Error(Vectors.Dot(Coefficients(index), point));
        int direction = Math.Sign(error);
        row.Side = row.Multiplier != 0 ? Math.Sign(row.Multiplier) : direction;
        error = Math.Abs(error);
        while (true)
        {
            double freedom = _held.Split(Coefficients(index));
            freedom = freedom > Dependence * row.Length ? freedom * freedom : 0;
            if (freedom == 0 && error <= impliedTolerance * row.Length)
            {
                row.IsSettled = true;
                return true;
            }

            double toBound = error / freedom;
            double toLimit = row.Room(direction);
            int blocker = FindBlocker(direction, out double toBlocker);
            double step = Math.Min(toBound, Math.Min(toLimit, toBlocker));
            if (!double.IsFinite(step))
            {
                return false;
            }

            Move(ref row, direction * step, freedom > 0 ? point : default);
            error -= step * freedom;
            if (step == toBound)
            {
                row.IsSettled = true;
                _held.Append(index);
                return true;
            }

            if (step == toLimit)
            {
                row.SnapMultiplier();
                return true;
            }

            Release(blocker);
        }
    }

    /// <summary>The place among the held rows of the first whose multiplier would reach a limit, or -1.</summary>
    private int FindBlocker(int direction, out double step)
    {
        int blocker = -1;
        step = double.PositiveInfinity;
        for (int k = 0; k < _held.Count; k++)
        {
            double rate = -direction * _held.Shares[k];
            double room = _states[_held.Rows[k]].Room(rate);
            if (room < step * Math.Abs(rate))
            {
                step = room / Math.Abs(rate);
                blocker = k;
            }
        }

        return blocker;
    }

    /// <summary>Changes a multiplier, and those of the held rows so that they stay on their bounds.</summary>
    private void Move(ref Row row, double change, Span<double> point)
    {
        row.Multiplier += change;
        for (int k = 0; k < _held.Count; k++)
        {
            _states[_held.Rows[k]].Multiplier -= change * _held.Shares[k];
        }

        Vectors.AddScaled(_held.Remainder[..point.Length], -change, point);
    }

    private void Release(int place)
    {
        _states[_held.Rows[place]].SnapMultiplier();
        _held.RemoveAt(place, _rows);
        for (int i = 0; i < Count; i++)
        {
            _states[i].IsSettled = false;
        }

        foreach (int row in _held.Rows)
        {
            _states[row].IsSettled = true;
        }
    }

    private struct Row
    {
        public double Lower;
        public double Upper;
        public double Price;
        public double Length;
        public double Multiplier;

        /// <summary>1 for the upper bound, and -1 for the lower.</summary>
        public int Side;

        /// <summary>Whether it is held on its bound, or the held rows keep it there.</summary>
        public bool IsSettled;

        /// <summary>Positive if its multiplier should grow. A row that is paid for must stay beyond its bound.</summary>
        public readonly double Error(double value)
        {
            if (Multiplier == 0)
            {
                return Math.Max(0, value - Upper) + Math.Min(0, value - Lower);
            }

            double error = value - (Multiplier > 0 ? Upper : Lower);
            bool isPaidFor = Math.Abs(Multiplier) == Price && error * Multiplier > 0;
            return isPaidFor ? 0 : error;
        }

        /// <summary>How far the multiplier may go in a direction: to zero, or to the price.</summary>
        public readonly double Room(double direction) => Math.Max(0, direction * Side > 0 ? Price - (Side * Multiplier) : Side * Multiplier);

        /// <summary>Puts a multiplier that has reached a limit exactly on it.</summary>
        public void SnapMultiplier() => Multiplier = Side * Multiplier > Price / 2 ? Side * Price : 0;
    }
}
