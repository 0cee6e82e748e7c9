using ReGP.Cli.Experiments;

namespace ReGP.Cli.Running;

/// <summary>
/// An editor saves the log as it was when it read it, without the rows that came since. Those are the last ones. A row that is missing
/// before one that is still there was deleted on purpose.
/// </summary>
internal static class LostRows
{
    /// <summary>A spreadsheet rounds what it saves, so numbers that differ by this share of their range are the same.</summary>
    private const double Rounding = 1e-6;

    public static Trial[] Between(Sheet before, Sheet after)
    {
        bool AreSame(double[] old, double[] saved) => before.Variables.Index().All(entry => entry.Item.IsCategory
            ? entry.Item.Format(old[entry.Index]) == after.Variables[entry.Index].Format(saved[entry.Index])
            : entry.Item.Matches(old[entry.Index], saved[entry.Index], Rounding));

        List<Trial> unmatched = [.. after.Trials];
        int kept = 0;
        foreach ((int place, Trial trial) in before.Trials.Index())
        {
            if (unmatched.FindIndex(saved => AreSame(trial.Point, saved.Point)) is >= 0 and int match)
            {
                unmatched.RemoveAt(match);
                kept = place + 1;
            }
        }

        return [.. before.Trials.Skip(kept).Where(trial => trial.Outputs is not null)];
    }
}
