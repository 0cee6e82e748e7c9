using ReGP.Cli.Plots;
using ReGP.Problems;
using ReGP.Problems.Plants;
using ReGP.Race;

if (args is not [string part, string artifacts, string mode, .. string[] choices])
{
    Console.Error.WriteLine("Run ./build.sh --target Race.");
    return 2;
}

var field = new Field(artifacts);
bool smoke = mode == "smoke";
int seeds = smoke ? 1 : 15;

// A smoke run only checks that everything runs, so it builds no release and takes few problems.
Contender release = smoke ? field.Default : field.Release;
IEnumerable<Problem> Some(IEnumerable<Problem> problems) => smoke ? problems.Take(1) : problems;

switch (part)
{
    case "bbob":
        var race = new BbobRace(field.Default, field.Bobyqa, field.Dlib);
        int[] dimensions = smoke ? [2] : [2, 5, 10];
        Figure.Save(Path.Combine(field.Folder, "race.png"), [.. dimensions.Select(d => race.Run(d, seeds, variants: d < 10 ? [release, Field.Unrelaxed] : [release]))]);
        return 0;
    case "bbob-20":
        // At this size a whole run of dlib takes a minute, so it gets a short race of its own.
        int dimension = smoke ? 2 : 20;
        Figure.Save(Path.Combine(field.Folder, "race-20.png"), new BbobRace(field.Default, field.Bobyqa).Run(dimension, Math.Min(seeds, 5), variants: release));
        _ = new BbobRace(field.Default, field.Bobyqa, field.Dlib).Run(dimension, instances: 1, length: 20);
        return 0;
    case "time-to-target":
        new TimeToTarget(field, smoke).Run();
        return 0;
    case "basins":
        new Duel(seeds, field.Default, release, Field.Unrelaxed).Run(Some(ShiftedSuite.Paper), 300);
        new Duel(seeds, field.Default, release, field.Dlib).Run(Some(ShiftedSuite.Basins), 150);
        return 0;
    case "noise":
        IEnumerable<Problem> small = ShiftedSuite.Paper.Where(problem => problem.Variables.Length <= 6);
        new Duel(seeds, field.Default, release).Run(Some(small), 150, Noise.Undeclared);
        new Duel(seeds, field.Default, release).Run(Some(small), 150, Noise.Declared);
        return 0;
    case "noisy":
        return RunNoisy();
    case "live":
        LiveRace.Run(PlantSuite.All.Take(smoke ? 1 : PlantSuite.All.Count), seeds: smoke ? 1 : 30);
        return 0;
    case "steps":
        new StepTimes(field, smoke).Run();
        return 0;
    case "cost":
        new StepCosts(field, smoke).Run();
        return 0;
    case "deadline":
        field.Show("deadline", onRelease: false, smoke ? ["20", "1"] : ["600", "4"]);
        Array.ForEach(smoke ? [2] : (int[])[2, 5], d => new BbobRace(field.Timed, field.Default).Run(d, seeds).Dispose());
        return 0;
    case "endless":
        field.Show("loop", onRelease: false, "endless", smoke ? "2000" : "1000000");
        return 0;
    case "constraints" or "fronts" or "outputs":
        field.Show("contest", onRelease: false, part, mode);
        Console.WriteLine("\nThe same with the last release:");
        field.Show("contest", onRelease: !smoke, part, mode);
        return 0;
    case "relaxation":
        RelaxedConstraints.Run(seeds: smoke ? 1 : 30);
        return 0;
    default:
        Console.Error.WriteLine($"The race has no part '{part}'.");
        return 2;
}

int RunNoisy()
{
    using var contenders = new NoisyField(field);
    NoisyRace noisy;
    try
    {
        noisy = new NoisyRace(contenders, (smoke ? NoisyOptions.Smoke : NoisyOptions.Full).With(choices));
    }
    catch (ArgumentException error)
    {
        Console.Error.WriteLine(error.Message);
        return 2;
    }

    noisy.Run();
    return 0;
}
