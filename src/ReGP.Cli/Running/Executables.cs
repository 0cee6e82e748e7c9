using ReGP.Numerics;

namespace ReGP.Cli.Running;

/// <summary>Finds a program as the system's shell does. Left to itself, .NET would first look beside this tool.</summary>
internal static class Executables
{
    private const UnixFileMode AnyExecute = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    /// <summary>What Windows can start, in the order in which it tries them.</summary>
    private static readonly string[] WindowsExtensions = [".com", ".exe", ".bat", ".cmd"];

    /// <summary>What to do about a script that the system cannot start.</summary>
    public static string ScriptAdvice => OperatingSystem.IsWindows()
        ? "A script needs its interpreter before it, as in 'python simulate.py'."
        : "A script needs a first line such as #!/bin/sh.";

    private static string[] SearchPath => Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];

    /// <summary>The full path of a program, for a command that is given in some directory.</summary>
    public static string Locate(string program, string directory) =>
        Path.GetFullPath(OperatingSystem.IsWindows() ? LocateOnWindows(program, directory) : LocateOnUnix(program, directory));

    private static bool NamesItsFolder(string program) => Path.GetFileName(program) != program;

    private static string LocateOnUnix(string program, string directory)
    {
        static bool IsExecutable(string path) => !OperatingSystem.IsWindows() && File.Exists(path) && (File.GetUnixFileMode(path) & AnyExecute) != 0;

        if (NamesItsFolder(program))
        {
            string path = Path.Combine(directory, program);
            Check.That(File.Exists(path), null, $"There is no program '{program}'.");
            Check.That(IsExecutable(path), null, $"'{program}' is not executable: chmod +x makes it so.");
            return path;
        }

        string? found = SearchPath.Select(folder => Path.Combine(directory, folder, program)).FirstOrDefault(IsExecutable);
        Check.That(found is not null, null, $"There is no program '{program}' on the PATH. One in this folder is './{program}', and its arguments are separate words.");
        return found;
    }

    /// <summary>The directory comes before the PATH, and the extension may be left out.</summary>
    private static string LocateOnWindows(string program, string directory)
    {
        bool hasExtension = WindowsExtensions.Contains(Path.GetExtension(program), StringComparer.OrdinalIgnoreCase);
        string[] names = hasExtension ? [program] : [.. WindowsExtensions.Select(extension => program + extension)];
        string[] folders = NamesItsFolder(program) ? ["."] : [".", .. SearchPath.Select(folder => folder.Trim('"'))];
        string? found = folders.SelectMany(folder => names.Select(name => Path.Combine(directory, folder, name))).FirstOrDefault(File.Exists);
        Check.That(found is not null || !File.Exists(Path.Combine(directory, program)), null, $"'{program}' is not an .exe or a batch file. {ScriptAdvice}");
        Check.That(found is not null, null, $"There is no program '{program}'{(NamesItsFolder(program) ? "" : " in this folder or on the PATH")}. Its arguments are separate words.");
        return found;
    }
}
