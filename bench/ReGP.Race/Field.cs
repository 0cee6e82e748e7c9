using System.Diagnostics;

namespace ReGP.Race;

/// <summary>The contenders, from what the build left in its folder of artifacts.</summary>
internal sealed class Field(string artifacts)
{
    public string Folder { get; } = Directory.CreateDirectory(Path.Combine(artifacts, "race")).FullName;

    public Contender Default => Racer("ReGP", "regp", "native/lib");

    public Contender Release => Kept(Racer("release", "regp", "release/artifacts/native/lib"));

    public Contender Bobyqa => Kept(Racer("BOBYQA", "bobyqa", "native/lib"));

    public Contender Dlib => Kept(Racer("dlib", "dlib", "native/lib"));

    /// <summary>The default with no value relaxed. That is no public setting, so it runs in this process.</summary>
    public static Contender Unrelaxed => new("ReGP, unrelaxed", heat => Contender.RunHere(new OptimizerOptions { Relaxes = false }, heat));

    /// <summary>Runs a part of bench/native/contest.cpp, which prints its own tables, and returns its exit code.</summary>
    public int RunContest(string part, string mode)
    {
        var start = new ProcessStartInfo(Path.Combine(artifacts, "contest"), [part, mode]) { Environment = { ["LD_LIBRARY_PATH"] = Path.Combine(artifacts, "native/lib") } };
        using Process process = Process.Start(start) ?? throw new InvalidOperationException($"{start.FileName} did not start.");
        process.WaitForExit();
        return process.ExitCode;
    }

    private Contender Racer(string name, string optimizer, string libraries) =>
        new(name, heat => Contender.RunRacer(Path.Combine(artifacts, "racer"), optimizer, Path.Combine(artifacts, libraries), heat));

    private Contender Kept(Contender rival) => rival with { Folder = Path.Combine(Folder, rival.Name) };
}
