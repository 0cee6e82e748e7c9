using System.Text;
using System.Text.RegularExpressions;
using ReGP.Cli.Experiments;
using ReGP.Cli.Variables;
using ReGP.Persistence;

namespace ReGP.Cli.Running;

/// <summary>
/// A line of JSON for each run, with its number, its duration and why it failed. In the log these would pass for results, so they are
/// kept beside it. No editor replaces this file, so it also holds the lock that keeps out a second run.
/// </summary>
internal sealed partial class RunDetails : IDisposable
{
    private const string Suffix = ".details.jsonl";

    /// <summary>The lock is on a byte beyond any file's end, so that it keeps out another run and no reader.</summary>
    private const long LockedByte = 1L << 40;

    private readonly FileStream _file;
    private bool _endsInLine;

    /// <summary>The system drops the lock when this process ends, however it does.</summary>
    private RunDetails(FileStream file, string log)
    {
        _file = file;
        try
        {
            if (!OperatingSystem.IsMacOS())
            {
                file.Lock(LockedByte, 1);
            }
        }
        catch (IOException error)
        {
            file.Dispose();
            throw new IOException($"Another 'regp run' is using the log '{log}'.", error);
        }

        if (!LogFile.HasContent(log))
        {
            file.SetLength(0);
        }

        using var reader = new StreamReader(file, leaveOpen: true);
        string text = reader.ReadToEnd();
        _endsInLine = text is [.., not '\n'];
        LastNumber = NumberAtStart().Matches(text).Select(match => int.Parse(match.Groups[1].Value, null)).DefaultIfEmpty().Max();
    }

    /// <summary>The greatest number of a run that it had when it was opened.</summary>
    public int LastNumber { get; }

    /// <summary>Null if no file may be written beside the log.</summary>
    public static RunDetails? Open(string log)
    {
        FileShare sharing = OperatingSystem.IsMacOS() ? FileShare.None : FileShare.ReadWrite | FileShare.Delete;
        try
        {
            return new RunDetails(new FileStream(LogFile.Beside(log, Suffix), FileMode.OpenOrCreate, FileAccess.ReadWrite, sharing, bufferSize: 0), log);
        }
        catch (UnauthorizedAccessException) when (File.Exists(log))
        {
            return null;
        }
    }

    public void Add(Result result, Trial row, Sheet sheet)
    {
        string line = Terminal.JsonText(json =>
        {
            json.WriteNumber("run", result.Job.Number);
            json.WriteNumber("row", row.Line);
            json.WritePropertyName("point");
            sheet.Variables.WriteObject(json, row.Point);
            json.WriteDoubles("outputs", result.Reading.Outputs);
            json.WriteNumber("seconds", result.Seconds);
            json.WriteString("failure", result.Cause);
        });
        LogFile.Append(_file, Encoding.UTF8.GetBytes($"{(_endsInLine ? "\n" : "")}{line}\n"));
        _endsInLine = false;
    }

    public void Dispose()
    {
        if (_file.Length == 0)
        {
            File.Delete(_file.Name);
        }

        _file.Dispose();
    }

    [GeneratedRegex("""^\{"run":([0-9]{1,9}),""", RegexOptions.Multiline)]
    private static partial Regex NumberAtStart();
}
