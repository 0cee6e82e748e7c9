using System.Diagnostics;

namespace ReGP.Race;

/// <summary>The contenders, from what the build left in its folder of artifacts.</summary>
internal sealed class Field(string artifacts)
{
    private const string Libraries = "native/lib", ReleaseLibraries = "release/artifacts/native/lib";

    public string Folder { get; } = Directory.CreateDirectory(Path.Combine(artifacts, "race")).FullName;

    public Contender Default => Racer("ReGP", "regp", Libraries);

    public Contender Timed => Racer("ReGP, 200 microseconds", "regp-timed", Libraries);

    public Contender Release => Kept(Contender.Traced("release", RunRelease));

    public Contender Bobyqa => Kept(Racer("BOBYQA", "bobyqa", Libraries));

    public Contender Dlib => Kept(Racer("dlib", "dlib", Libraries));

    /// <summary>The default with no value relaxed. That is no public setting, so it runs in this process.</summary>
    public static Contender Unrelaxed => Contender.Traced("ReGP, unrelaxed", heat => Contender.RunHere(new OptimizerOptions { Relaxes = false }, heat));

    public bool HasRelease => Directory.Exists(Path.Combine(artifacts, ReleaseLibraries)) && File.Exists(Path.Combine(artifacts, "racer"));

    public Trace RunRelease(Heat heat) => RunRacer("regp", ReleaseLibraries, heat);

    /// <summary>One run of an optimizer of bench/native/racer.cpp, on this build's library.</summary>
    public Trace RunRacer(string optimizer, Heat heat) => RunRacer(optimizer, Libraries, heat);

    /// <summary>The same contender, with its results kept.</summary>
    public Contender Kept(Contender rival) => rival with { Folder = Path.Combine(Folder, rival.Name) };

    /// <summary>Runs a program of bench/native on this build's library or the release's, and returns its lines as they come.</summary>
    public IEnumerable<string> LinesOf(string program, bool onRelease, params string[] arguments)
    {
        var start = new ProcessStartInfo(Path.Combine(artifacts, program), arguments)
        {
            RedirectStandardOutput = true,
            Environment = { ["LD_LIBRARY_PATH"] = Path.Combine(artifacts, onRelease ? ReleaseLibraries : Libraries), ["OPENBLAS_NUM_THREADS"] = "1", ["MKL_THREADING_LAYER"] = "SEQUENTIAL" },
        };
        using Process process = Process.Start(start) ?? throw new InvalidOperationException($"{program} did not start.");
        while (process.StandardOutput.ReadLine() is string line)
        {
            yield return line;
        }

        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{program} {string.Join(" ", arguments)} failed.");
        }
    }

    /// <summary>The same for one that prints its own tables.</summary>
    public void Show(string program, bool onRelease, params string[] arguments)
    {
        foreach (string line in LinesOf(program, onRelease, arguments))
        {
            Console.WriteLine(line);
        }
    }

    private Contender Racer(string name, string optimizer, string libraries) => Contender.Traced(name, heat => RunRacer(optimizer, libraries, heat));

    private Trace RunRacer(string optimizer, string libraries, Heat heat) =>
        Contender.RunRacer(Path.Combine(artifacts, "racer"), optimizer, Path.Combine(artifacts, libraries), heat);
}
