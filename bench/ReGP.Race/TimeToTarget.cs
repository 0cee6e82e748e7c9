using System.Globalization;
using ReGP.Cli.Plots;
using ReGP.Problems.Bbob;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace ReGP.Race;

/// <summary>The time to reach a share of the BBOB targets, evaluations included, against the cost of one evaluation.</summary>
internal sealed class TimeToTarget(Field field, bool smoke)
{
    /// <summary>An evaluation costs from 10 microseconds to a second. These are the powers of ten.</summary>
    private const int CheapestPower = -5, DearestPower = 0;

    /// <summary>The costs in each decade at which the optimizers are compared.</summary>
    private const int CostsInADecade = 20;

    /// <summary>The runs on each function in each dimension.</summary>
    private const int Instances = 2;

    /// <summary>A budget is for at least this many variables, so that the smallest problems do not stop before the others get to a level.</summary>
    private const int LeastVariables = 3;

    /// <summary>The cost of dlib's step grows with the evaluations, so more of them would take most of the race's time.</summary>
    private const int DlibBudget = 200;

    /// <summary>The time axis has labels up to this power of ten, in seconds.</summary>
    private const int LongestPower = 4;

    /// <summary>A smoke run makes this many times fewer evaluations.</summary>
    private const int SmokeDivisor = 10;

    /// <summary>An easy share of the targets and a hard one.</summary>
    private static readonly double[] Levels = [0.25, 0.5];

    /// <summary>Ours is the first. Those with cheap steps need more evaluations to reach as many targets.</summary>
    private static readonly Entrant[] Entrants =
    [
        new("ReGP", "regp", PerVariable(100), Figure.Blue),
        new("BOBYQA", "bobyqa", PerVariable(1000), Figure.Red),
        new("dlib", "dlib", _ => DlibBudget, Figure.Green),
        new("CMA-ES", "cma-es", PerVariable(1000), Figure.Purple),
    ];

    private static readonly double[] Costs = PowersOfTen(CheapestPower, DearestPower, CostsInADecade);

    private readonly int[] _dimensions = smoke ? [2] : [2, 5, 10];

    /// <summary>Prints the tables, and saves the picture.</summary>
    public void Run()
    {
        // The optimizers take turns on each problem, since a machine's speed drifts.
        Outcome[] outcomes =
        [
            .. from dimension in _dimensions
               from seed in Enumerable.Range(1, smoke ? 1 : Instances)
               from problem in BbobSuite.In(dimension).Take(smoke ? 2 : BbobFunctions.Count)
               from entrant in Entrants
               let heat = new Heat(problem, entrant.Budget(dimension) / (smoke ? SmokeDivisor : 1), seed)
               select new Outcome(entrant, dimension, Progress.GainsOf(heat, field.RunRacer(entrant.Optimizer, heat))),
        ];

        Progress[] overall = ProgressOfEach(outcomes);
        Array.ForEach(Levels, level => PrintTimes(overall, level));

        Table.Start("The cost of an evaluation from which ReGP is the fastest", [.. Levels.Select(Targets)]);
        foreach (int dimension in _dimensions)
        {
            PrintBreakEven($"d = {dimension}", ProgressOfEach(outcomes.Where(outcome => outcome.Dimension == dimension)));
        }

        PrintBreakEven("All", overall);
        Figure.Save(Path.Combine(field.Folder, "time-to-target.png"), [.. Levels.Select(level => Draw(overall, level))]);
    }

    private static Func<int, int> PerVariable(int evaluations) => dimension => evaluations * Math.Max(dimension, LeastVariables);

    private static double[] PowersOfTen(int first, int last, int inADecade = 1) =>
        [.. Enumerable.Range(0, 1 + (inADecade * (last - first))).Select(k => Math.Pow(10, first + ((double)k / inADecade)))];

    private static Progress[] ProgressOfEach(IEnumerable<Outcome> outcomes) =>
        [.. Entrants.Select(entrant => new Progress([.. outcomes.Where(outcome => outcome.Entrant == entrant).Select(outcome => outcome.Gains)]))];

    private static string Targets(double level) => $"{100 * level:F0}% of the targets";

    /// <summary>With two significant digits.</summary>
    private static string Duration(double seconds)
    {
        if (double.IsInfinity(seconds))
        {
            return "not reached";
        }

        double rounded = double.Parse($"{seconds:G2}", CultureInfo.InvariantCulture);
        return rounded switch
        {
            < 1e-3 => $"{1e6 * rounded:0.#} µs",
            < 1 => $"{1e3 * rounded:0.#} ms",
            _ => $"{rounded:#,0.#} s",
        };
    }

    /// <summary>The least cost at and above which ours gets to a level before every other. Infinite if there is none.</summary>
    private static double BreakEven(Progress[] progress, double level)
    {
        bool IsFastest(double cost) => progress[0].SecondsTo(level, cost) < progress[1..].Min(rival => rival.SecondsTo(level, cost));
        return Costs.Reverse().TakeWhile(IsFastest).LastOrDefault(double.PositiveInfinity);
    }

    private static void PrintBreakEven(string title, Progress[] progress)
    {
        string Describe(double level) => BreakEven(progress, level) switch
        {
            double.PositiveInfinity => progress[0].FinalShare < level ? "not reached" : "none",
            double cost when cost == Costs[0] => $"{Duration(cost)} or less",
            double cost => Duration(cost),
        };

        Table.Row(title, [.. Levels.Select(Describe)]);
    }

    private static NumericManual Ticks(double[] seconds) => new([.. seconds.Select(Math.Log10)], [.. seconds.Select(Duration)]);

    private static Plot Draw(Progress[] progress, double level)
    {
        Plot plot = Figure.New($"Time to reach {Targets(level)}", "cost of one evaluation", "time, evaluations included");
        foreach ((Entrant entrant, Progress its) in Entrants.Zip(progress).Where(pair => pair.Second.FinalShare >= level))
        {
            Figure.Line(plot, [.. Costs.Select(Math.Log10)], [.. Costs.Select(cost => Math.Log10(its.SecondsTo(level, cost)))], entrant.Colour, entrant.Name);
        }

        double breakEven = BreakEven(progress, level);
        if (double.IsFinite(breakEven))
        {
            plot.Add.VerticalLine(Math.Log10(breakEven), 1, Colors.Black, LinePattern.Dashed).LegendText = $"ReGP is fastest from {Duration(breakEven)}";
        }

        plot.Axes.Bottom.TickGenerator = Ticks(PowersOfTen(CheapestPower, DearestPower));
        plot.Axes.Left.TickGenerator = Ticks(PowersOfTen(CheapestPower, LongestPower));
        return plot;
    }

    private static void PrintTimes(Progress[] progress, double level)
    {
        double[] costs = PowersOfTen(CheapestPower, DearestPower);
        Table.Start($"Time to {Targets(level)}, at an evaluation's cost of", [.. costs.Select(Duration), "Targets at its end"]);
        foreach ((Entrant entrant, Progress its) in Entrants.Zip(progress))
        {
            Table.Row(entrant.Name, [.. costs.Select(cost => Duration(its.SecondsTo(level, cost))), $"{100 * its.FinalShare:F0}%"]);
        }
    }

    /// <summary>An optimizer of bench/native/racer.cpp, with the evaluations that a run gets in each dimension.</summary>
    private sealed record Entrant(string Name, string Optimizer, Func<int, int> Budget, Color Colour);

    private sealed record Outcome(Entrant Entrant, int Dimension, Progress.Gain[] Gains);
}
