using System.Text.Json;

namespace ReGP.Tests.Support;

/// <summary>The base of tests in which <c>regp run</c> starts shell scripts, and keeps its log in the temporary folder.</summary>
public abstract class LinuxScratch : Scratch
{
    protected LinuxScratch() => Skip.IfNot(OperatingSystem.IsLinux());

    protected string Log => PathOf("runs.csv");

    protected string Saved => Log + ".problem.toml";

    protected string[] Rows => File.ReadAllLines(Log)[1..];

    protected JsonElement[] Details => [.. File.ReadLines(Log + ".details.jsonl").Select(line => JsonDocument.Parse(line).RootElement)];

    /// <summary>Tunes x from 0 to 1. The script starts in the folder, with x as $1 and the run's number as $2.</summary>
    protected Outcome Tune(string script, params string[] flags) => Regp(["run", "--var", "x=0:1", "--log", Log, .. flags, "--", "sh", "-c", $"cd '{Folder}'; {script}", "sh", "{x}", "{run}"]);

    protected string Script(string name, string text)
    {
        _ = Write(name, $"#!/bin/sh\n{text}\n");
        _ = Shell($"chmod +x '{name}'").Succeeded();
        return PathOf(name);
    }
}
