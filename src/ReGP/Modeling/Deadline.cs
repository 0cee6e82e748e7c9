namespace ReGP.Modeling;

/// <summary>
/// The time of one step. Each loop stops at its share of that, but the work under way, the checks on a point and the tell come after, and
/// grow with the problem. So it learns how late steps have lately ended, and gives the next ones that much less.
/// </summary>
internal sealed class Deadline(TimeProvider clock)
{
    /// <summary>The share of the time at which the last loop of a step stops.</summary>
    public const double End = 0.9;

    /// <summary>What a step leaves of its limit for an interrupt, but no more than a share of it.</summary>
    private const double HeadroomSeconds = 40e-6, GreatestHeadroom = 0.2;

    /// <summary>The most that is kept back for a late end, and for a tell, as shares of the limit.</summary>
    private const double GreatestLateness = 0.45, GreatestTell = 0.25;

    /// <summary>One step adds at most this share of the limit to either, since it may only have been pre-empted.</summary>
    private const double GreatestRise = 0.1;

    /// <summary>What is left of either after each step.</summary>
    private const double Memory = 0.997;

    // In ticks of the clock.
    private long _start;
    private double _limit = double.PositiveInfinity;
    private double _ticks = double.PositiveInfinity;
    private double _lateness;
    private double _tell;

    public bool Exists => double.IsFinite(_ticks);

    public long Now => clock.GetTimestamp();

    /// <summary>The share of the time that is gone: always zero without a limit.</summary>
    public double Used => Exists ? (Now - _start + 1) / (_ticks + 1) : 0;

    /// <summary>The ticks until a share of the time is gone.</summary>
    public double TicksUntil(double share) => Exists ? (share * _ticks) - (Now - _start) : _ticks;

    public void Start(TimeSpan? time)
    {
        _limit = (time?.TotalSeconds ?? double.PositiveInfinity) * clock.TimestampFrequency;
        _start = time is null ? 0 : Now;
        _lateness = Math.Min(_lateness, GreatestLateness * _limit);
        _tell = Math.Min(_tell, GreatestTell * _limit);
        _ticks = _limit - Math.Min(HeadroomSeconds * clock.TimestampFrequency, GreatestHeadroom * _limit) - _lateness - _tell;
    }

    /// <summary>Notes that the work since <see cref="Start"/> is done.</summary>
    public void Finish()
    {
        if (Exists)
        {
            _lateness = Worst(_lateness, -TicksUntil(End));
        }
    }

    /// <summary>Times a tell, until the result is disposed of.</summary>
    public Telling TimeTell() => new(this, Exists ? Now : 0);

    private double Worst(double recent, double measured) => Math.Clamp(measured, Memory * recent, recent + (GreatestRise * _limit));

    public readonly ref struct Telling(Deadline deadline, long startedAt)
    {
        public void Dispose()
        {
            if (deadline.Exists)
            {
                deadline._tell = deadline.Worst(deadline._tell, deadline.Now - startedAt);
            }
        }
    }
}
