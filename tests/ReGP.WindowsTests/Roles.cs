using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace ReGP.WindowsTests;

/// <summary>The programs that the tests tune or call. They speak to a test through files in its folder.</summary>
internal static class Roles
{
    public static string Path => Environment.ProcessPath!;

    public static int Play(string[] args)
    {
        switch (args)
        {
            case ["bowl", string folder, string run, string x]:
                Pause(folder, run);
                Console.WriteLine(Math.Pow(double.Parse(x, CultureInfo.InvariantCulture) - 0.3, 2).ToString(CultureInfo.InvariantCulture));
                return 0;

            case ["record", string file, .. string[] words]:
                File.AppendAllLines(file, [JsonSerializer.Serialize(words)]);
                Console.WriteLine(1);
                return 0;

            case ["exit", string code]:
                return int.Parse(code, CultureInfo.InvariantCulture);

            case ["parent", string folder]:
                Start("deserter", folder).WaitForExit();
                Start("bowl", folder, "child", "0").WaitForExit();
                return 0;

            case ["deserter", string folder]:
                _ = Start("bowl", folder, "orphan", "0");
                return 0;

            case ["step", string snapshot, string count]:
                var design = SequentialDesign.Load(snapshot);
                design.Save(snapshot + ".copy");
                for (int step = 0; step < int.Parse(count, CultureInfo.InvariantCulture); step++)
                {
                    double[] point = design.Next();
                    design.Tell(point, Loops.Bowl(point));
                }

                design.Save(snapshot);
                return 0;

            default:
                throw new ArgumentException($"There is no such role: {string.Join(" ", args)}");
        }
    }

    /// <summary>While the file pause-RUN exists, it waits. The file paused-RUN then has the number of its process.</summary>
    private static void Pause(string folder, string run)
    {
        if (File.Exists($"{folder}/pause-{run}"))
        {
            File.WriteAllText($"{folder}/pausing-{run}", $"{Environment.ProcessId}");
            File.Move($"{folder}/pausing-{run}", $"{folder}/paused-{run}");
            HeldClock.WaitUntil(() => !File.Exists($"{folder}/pause-{run}"));
        }
    }

    private static Process Start(params string[] args) => Process.Start(Path, args);
}
