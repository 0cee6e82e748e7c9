using System.Diagnostics;
using System.Text;
using System.Text.Json;
using ReGP.Cli;

namespace ReGP.Tests.Support;

/// <summary>What a command did.</summary>
public sealed record Outcome(int Code, string Output, string Error)
{
    public JsonElement Json => JsonDocument.Parse(Succeeded().Output).RootElement;

    public static Outcome Of(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardOutputEncoding = start.StandardErrorEncoding = Encoding.UTF8;
        using var process = Process.Start(start);
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Outcome(process.ExitCode, output, error.GetAwaiter().GetResult());
    }

    public override string ToString() => $"Exit code {Code}.\n{Output}\n{Error}";

    public Outcome Succeeded()
    {
        Assert.True(Code == 0, ToString());
        return this;
    }

    /// <summary>Exit code 2, no result, and a last line that holds every part of the cause.</summary>
    public void Refused(params string[] cause)
    {
        Assert.Equal((2, ""), (Code, Output));
        string[] lines = Error.TrimEnd().Split('\n');
        Assert.All(lines, line => Assert.StartsWith("regp: ", line, StringComparison.Ordinal));
        Assert.All(cause, part => Assert.Contains(part, lines[^1], StringComparison.Ordinal));
    }
}

/// <summary>The base of tests that work in a temporary folder, outside the checkout.</summary>
public abstract class Scratch : IDisposable
{
    /// <summary>A program that prints its arguments.</summary>
    protected static string[] Echo => OperatingSystem.IsWindows() ? ["cmd", "/c", "echo"] : ["echo"];

    protected string Folder { get; } = Directory.CreateTempSubdirectory("regp-test-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static Outcome Regp(params string[] args) => Regp(new HeldClock(), args);

    protected static Outcome Regp(TimeProvider clock, params string[] args)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        return new Outcome(Program.Run(args, output, error, clock), output.ToString(), error.ToString());
    }

    protected string PathOf(string name) => Path.Combine(Folder, name);

    protected string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    /// <summary>Builds tests/native/ticking_clock.c, and gives the setting under which each reading of a program's clock takes this long.</summary>
    protected string Ticking(int microseconds)
    {
        string library = PathOf($"clock-{microseconds}.so");
        _ = Shell($"cc -std=c11 {Shipping.NativeTests.Strict} -shared -fPIC -DTICK={1000 * microseconds} $ROOT/tests/native/ticking_clock.c -o '{library}'").Succeeded();
        return $"LD_PRELOAD='{library}'";
    }

    /// <summary>Runs a shell script in the folder, with the checkout in $ROOT and the tool as regp. It stops at the first failure.</summary>
    protected Outcome Shell(string script)
    {
        var start = new ProcessStartInfo("bash", ["-euo", "pipefail", "-c", $"regp() {{ dotnet '{typeof(Program).Assembly.Location}' \"$@\"; }}\n{script}"]) { WorkingDirectory = Folder };
        start.Environment["ROOT"] = Repository.Root;
        return Outcome.Of(start);
    }
}
