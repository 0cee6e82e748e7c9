using System.Diagnostics;
using System.Text.Json;

namespace ReGP.Race;

/// <summary>CMA-ES, by bench/python/cma_racer.py. Python takes longer to start than to make a run, so each thread keeps one process.</summary>
internal sealed class CmaEs : IDisposable
{
    /// <summary>The first standard deviation, which is a fifth of the width of BBOB's box.</summary>
    private const double Step = 2;

    /// <summary>Debian installs its Python packages for this interpreter, which need not be the first on the path.</summary>
    private const string DebianPython = "/usr/bin/python3";

    private readonly ThreadLocal<Process> _processes = new(Start, trackAllValues: true);

    /// <summary>The mean at each checkpoint, after the generations that are whole by then.</summary>
    public double[][] Recommend(int population, Heat heat)
    {
        Process process = _processes.Value!;
        void Send(object? message) => process.StandardInput.WriteLine(JsonSerializer.Serialize(message));
        Generation Receive() => JsonSerializer.Deserialize<Generation>(process.StandardOutput.ReadLine() ?? "null", JsonSerializerOptions.Web)
            ?? throw new InvalidOperationException($"CMA-ES failed on {heat.Name}. It needs Python's cmaes. On Debian: apt-get install python3-cmaes");

        Send(new { population, step = Step, seed = heat.Seed, bounds = heat.Instance.Variables.Select(variable => new[] { variable.Lower, variable.Upper }) });
        Func<ReadOnlySpan<double>, double> objective = heat.Objective();
        Generation generation = Receive();
        List<double[]> means = [];
        int count = 0;
        foreach (int checkpoint in heat.Checkpoints)
        {
            for (; count + population <= checkpoint && generation.Points.Length > 0; count += population)
            {
                Send(Array.ConvertAll(generation.Points, point => objective(point)));
                generation = Receive();
            }

            means.Add(generation.Mean);
        }

        Send(null);
        return [.. means];
    }

    public void Dispose()
    {
        foreach (Process process in _processes.Values)
        {
            process.StandardInput.Close();
            process.WaitForExit();
            process.Dispose();
        }

        _processes.Dispose();
    }

    private static Process Start()
    {
        string python = Environment.GetEnvironmentVariable("PYTHON") ?? (File.Exists(DebianPython) ? DebianPython : "python3");
        var start = new ProcessStartInfo(python, [Path.Combine(AppContext.BaseDirectory, "cma_racer.py")])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["OPENBLAS_NUM_THREADS"] = "1", ["MKL_THREADING_LAYER"] = "SEQUENTIAL" },
        };
        return Process.Start(start) ?? throw new InvalidOperationException($"{python} did not start.");
    }

    private sealed record Generation(double[] Mean, double[][] Points);
}
