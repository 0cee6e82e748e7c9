using ReGP.Cli.Experiments;

namespace ReGP.Cli.Running;

/// <summary>An optimizer that is kept in step with the log, whoever writes to that.</summary>
/// <param name="log">The log.</param>
/// <param name="details">What is kept beside it, if anything is.</param>
/// <param name="newOptimizer">Makes an optimizer that has been told the rows of a sheet.</param>
internal sealed class LoggedSearch(RunLog log, RunDetails? details, Func<Sheet, Optimizer> newOptimizer)
{
    public Sheet Sheet { get; private set; } = log.Sheet;

    public Optimizer Optimizer { get; private set; } = newOptimizer(log.Sheet);

    /// <summary>No run so far has had a greater number.</summary>
    public int LastNumber { get; } = Math.Max(log.Trials.Count, details?.LastNumber ?? 0);

    /// <param name="result">A run that has ended.</param>
    /// <param name="underWay">The points of those that have not.</param>
    public Trial Record(Result result, IEnumerable<double[]> underWay)
    {
        Trial trial = log.Add(result.Job.Point, result.Reading.Outputs, result.Reading.Variances);
        details?.Add(result, trial, log.Sheet);
        if (!StartsOver(underWay))
        {
            trial.TellTo(Optimizer);
        }

        return trial;
    }

    public void Finish()
    {
        log.Finish();
        _ = StartsOver([]);
    }

    private bool StartsOver(IEnumerable<double[]> underWay)
    {
        if (log.Sheet == Sheet)
        {
            return false;
        }

        Sheet = log.Sheet;
        Optimizer = newOptimizer(Sheet);
        foreach (double[] point in underWay)
        {
            Optimizer.AddPending(point);
        }

        return true;
    }
}
