using ReGP.Modeling;

namespace ReGP.Selection;

/// <summary>Fits nested relaxation ranges and chooses the one with the least leave-one-out tCRPS.</summary>
internal sealed class RangeSelector(Likelihood likelihood, ParameterSearch search, WorkBudget budget, TrainingSet data, int candidates, int capacity)
{
    /// <summary>The rounds between looks across all ranges, and between cold restarts. The two never share a round.</summary>
    private const int Period = 10;

    private readonly Estimate[] _estimates = [.. Enumerable.Range(0, candidates).Select(_ => new Estimate(capacity, data.Points.Dimension))];

    // NaN until a candidate is tried in this round.
    private readonly double[] _scores = new double[candidates];
    private NestedRanges _ranges;
    private Parameters _parameters;
    private SelectionMemory _memory = null!;

    /// <summary>The fit of the chosen candidate. It does not exist if a constant fits every candidate.</summary>
    public Estimate Best => _estimates[_memory.Choice];

    private int Last => candidates - 1;

    /// <summary>The mean tCRPS of the leave-one-out predictions, in the user's units.</summary>
    public static double Score(Estimate estimate, ReadOnlySpan<double> values, Interval interest)
    {
        double lower = estimate.Scaling.ToWorking(interest.Lower), upper = estimate.Scaling.ToWorking(interest.Upper), sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += Scoring.Truncated(estimate.LeaveOneOutMean[i], estimate.LeaveOneOutSd[i], estimate.Scaling.ToWorking(values[i]), lower, upper);
        }

        return sum / values.Length * estimate.Scaling.Scale;
    }

    /// <summary>Runs one round of a sequence on growing data, and leaves its choice in the memory.</summary>
    public void Select(NestedRanges ranges, Parameters parameters, RangeSearch method, SelectionMemory memory)
    {
        (_ranges, _parameters, _memory) = (ranges, parameters, memory);
        Array.Fill(_scores, double.NaN);
        int round = memory.Round++, previous = memory.Choice;
        bool ample = budget.EvaluationsLeft(data.Count) >= 4 * candidates;
        if (method == RangeSearch.Exhaustive)
        {
            for (int k = 0; k < candidates; k++)
            {
                // Under a tight budget, each round begins its sweep somewhere else.
                Try(k == 0 ? previous : (previous + 1 + ((k + round) % Last)) % candidates, shares: candidates - k);
            }
        }
        else if (round % Period == 0 && ample)
        {
            Bisect(round == 0 ? Last / 2 : previous);
        }
        else
        {
            Walk(previous, round % 2 == 0 ? -1 : 1);
        }

        if (!double.IsFinite(_scores[memory.Choice]))
        {
            Try(Last, shares: 1);
        }

        if (round % Period == Period / 2)
        {
            Restart(memory.Choice, ParameterSearch.Quick, round / Period);
        }
    }

    /// <summary>Ends a single fit: converges the choice from several starts, and again if that makes another the best.</summary>
    public void Refine(RangeSearch method, int restarts)
    {
        Span<bool> refined = stackalloc bool[candidates];
        for (int g = _memory.Choice; g >= 0; g = NextToRefine(refined, method))
        {
            refined[g] = true;
            if (Pose(g))
            {
                search.Fit(_memory.Starts[g], _estimates[g], ParameterSearch.Thorough);
                Rank(g);
                for (int attempt = 0; attempt < restarts; attempt++)
                {
                    Restart(g, ParameterSearch.Thorough, attempt);
                }
            }
        }
    }

    /// <summary>The choice, if it is new; then, for an exhaustive search, each of the others. -1 when none is left.</summary>
    private int NextToRefine(ReadOnlySpan<bool> refined, RangeSearch method) =>
        !refined[_memory.Choice] ? _memory.Choice : method == RangeSearch.Exhaustive ? refined.IndexOf(false) : -1;

    /// <summary>The score need not be unimodal, so both ends and the middle come before the halving.</summary>
    private void Bisect(int first)
    {
        foreach (int g in (ReadOnlySpan<int>)[first, Last / 2, 0, Last])
        {
            Try(g, shares: 4);
        }

        for (int step = Math.Max(1, candidates / 4); step > 0; step /= 2)
        {
            int centre = _memory.Choice;
            Try(centre - step, shares: 2);
            Try(centre + step, shares: 2);
        }
    }

    private void Walk(int from, int direction)
    {
        Try(from, shares: 2);
        direction = from + direction < 0 || from + direction > Last ? -direction : direction;
        for (int g = from; _memory.Choice == g; g += direction)
        {
            Try(g + direction, shares: 1);
        }
    }

    private void Try(int g, int shares)
    {
        if (g < 0 || g > Last || !double.IsNaN(_scores[g]))
        {
            return;
        }

        if (double.IsFinite(_scores[_memory.Choice]) && budget.EvaluationsLeft(data.Count) == 0)
        {
            budget.CutSearch = true;
            return;
        }

        WarmStart[] starts = _memory.Starts;
        for (int distance = 1; distance < candidates && !starts[g].IsSet; distance++)
        {
            starts[g].CopyFrom(starts[g >= distance && starts[g - distance].IsSet ? g - distance : Math.Min(g + distance, Last)]);
        }

        _estimates[g].Nll = double.PositiveInfinity;
        if (Pose(g))
        {
            search.Fit(starts[g], _estimates[g], ParameterSearch.Quick, shares);
        }

        Rank(g);
    }

    private void Restart(int g, double tolerance, int attempt)
    {
        if (Pose(g))
        {
            search.Restart(_memory.Starts[g], _estimates[g], tolerance, attempt);
            Rank(g);
        }
    }

    private bool Pose(int g) => likelihood.Pose(data, data.Count, _ranges.Range(g, stackalloc Interval[2]), _parameters, _memory.Starts[g]);

    /// <summary>Scores a candidate and updates the choice. Any fit beats no fit, and of equals the one that relaxes least wins.</summary>
    private void Rank(int g)
    {
        _scores[g] = _estimates[g].Exists ? double.MinNumber(Score(_estimates[g], data.Values, _ranges.Interest), double.MaxValue) : double.PositiveInfinity;
        int best = g;
        for (int other = 0; other < candidates; other++)
        {
            best = _scores[other] < _scores[best] || (_scores[other] == _scores[best] && other > best) ? other : best;
        }

        _memory.Choice = best;
    }
}
