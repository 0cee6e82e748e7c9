namespace ReGP.Defaults;

/// <summary>The constants of a live run, which were chosen by racing. Lengths are in the unit box, and d is the number of coordinates.</summary>
internal static class LiveTuning
{
    // The steps.

    /// <summary>The move of each variable that gives the first slopes.</summary>
    public const double Probe = 0.03;

    /// <summary>The longest step, and that after a change of held values.</summary>
    public const double Radius = 0.2, GreatestRadius = 0.5;

    /// <summary>The least scale of a polishing, in radii.</summary>
    public const double PolishingScale = 0.1;

    /// <summary>A step minimizes the mean less this many deviations.</summary>
    public const double Optimism = 2.2;

    /// <summary>A retreat keeps this many times the usual margin.</summary>
    public const double RetreatMargin = 2;

    /// <summary>A value that is this many deviations of its noise beyond a limit is a breach.</summary>
    public const double BreachDeviations = 3;

    // The models.

    /// <summary>They keep this many rows, and this many more for each coordinate, up to a bound.</summary>
    public const int BaseRows = 44, RowsPerCoordinate = 8, MostRows = 160;

    /// <summary>However short a time limit is, a model learns in one of so many of its turns. Otherwise it loses a drift.</summary>
    public const int LearnsOneIn = 4;

    /// <summary>The prior median of a correlation length, and the deviation of its logarithm.</summary>
    public const double Length = 1, LengthDoubt = 0.6;

    /// <summary>The same for the length in time, in steps.</summary>
    public const double Memory = 1500, MemoryDoubt = 1;

    /// <summary>The same for the process's deviation, over a typical slope.</summary>
    public const double Amplitude = 1, AmplitudeDoubt = 0.8;

    /// <summary>The same for the noise.</summary>
    public const double Noise = 0.005, NoiseDoubt = 1.5;

    /// <summary>The bounds of a step of a parameter's logarithm.</summary>
    public const double ShortestLearningStep = 0.02, LongestLearningStep = 0.4;

    /// <summary>Every model learns from each of the first this many times d + 1 results. Later they take turns.</summary>
    public const int EagerLearning = 8;

    /// <summary>A row whose correlation with the present has fallen below this is dropped, and not merged.</summary>
    public const double StaleCorrelation = 0.2;

    // Surprises.

    /// <summary>A result that is this many deviations from its prediction is a surprise.</summary>
    public const double Surprise = 5;

    /// <summary>One of this many that no change explains is a cliff. A lesser one only shows that the models were too sure.</summary>
    public const double CliffSurprise = 15;

    /// <summary>After a sudden change, the doubt about the old rows is this many times the surprise.</summary>
    public const double ChangeDoubt = 1.5;

    /// <summary>After a failure, later steps go at most this share of the way towards it.</summary>
    public const double HazardApproach = 0.4;

    /// <summary>The step that failed counts as at least this long.</summary>
    public const double ShortestHazard = 0.04;

    /// <summary>A failure is remembered for this many steps over the risk.</summary>
    public const double HazardMemory = 3;

    /// <summary>Each failure halves the radius, down to this share.</summary>
    public const double LeastRadiusShare = 0.03;

    /// <summary>It doubles again in this many steps over the risk.</summary>
    public const double RadiusRecovery = 2;
}
