using System.Diagnostics;
using System.Text;
using ReGP.Native;

namespace ReGP.Cli.Running;

/// <summary>A process and all that it starts. Linux knows them by a mark in their environment, which an orphan keeps too, and Windows by their job.</summary>
internal sealed class ProcessFamily : IDisposable
{
    private const string MarkName = "REGP_RUN_ID";

    /// <summary>The time between asking them to end and killing them. A launcher such as srun needs it to cancel its job.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2), Poll = TimeSpan.FromMilliseconds(20);

    private readonly byte[] _mark;
    private readonly WindowsJob? _job;

    public ProcessFamily(ProcessStartInfo start)
    {
        string id = Guid.NewGuid().ToString("N");
        start.Environment[MarkName] = id;
        _mark = Encoding.ASCII.GetBytes($"{MarkName}={id}");
        Linux.StopIgnoringBrokenPipes();
        Root = Process.Start(start) ?? throw new InvalidOperationException($"'{start.FileName}' did not start.");
        _job = OperatingSystem.IsWindows() ? new WindowsJob(Root.SafeHandle) : null;
    }

    public Process Root { get; }

    public async Task End()
    {
        await (_job is null ? EndBySignals() : EndJob(_job));
        await Root.WaitForExitAsync();
    }

    public void Dispose()
    {
        _job?.Dispose();
        Root.Dispose();
    }

    private static void Kill(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            process.Kill(entireProcessTree: true);
        }
        catch (ArgumentException)
        {
            // It has ended by itself.
        }
    }

    /// <summary>Empty if the process has ended, or is another user's.</summary>
    private static byte[] Read(int id, string file)
    {
        try
        {
            return File.ReadAllBytes($"/proc/{id}/{file}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    /// <summary>Null if it has ended. Its state and its parent follow its name, which is in brackets.</summary>
    private static int? ParentOf(int id) =>
        Encoding.ASCII.GetString(Read(id, "stat")).Split(") ")[^1].Split(' ') is [not "Z", string parent, ..] && int.TryParse(parent, out int value) ? value : null;

    private async Task EndBySignals()
    {
        HashSet<int> members = [];
        Gather(members);
        members.ToList().ForEach(Linux.Terminate);
        for (var watch = Stopwatch.StartNew(); members.Count > 0 && watch.Elapsed < Grace; Gather(members))
        {
            await Task.Delay(Poll);
        }

        Root.Kill(entireProcessTree: true);
        foreach (int id in members)
        {
            Kill(id);
        }
    }

    /// <summary>Windows has no way to ask a process to end, so they are killed at once.</summary>
    private async Task EndJob(WindowsJob job)
    {
        try
        {
            // A child that was started in the moment before the root joined the job is known only by its parent.
            Root.Kill(entireProcessTree: true);
        }
        catch (Exception error) when (error is AggregateException or ArgumentException)
        {
            // That search looks at every process on the machine, and may fail on one that is ending.
            Root.Kill();
        }
        finally
        {
            job.Kill();
        }

        for (var watch = Stopwatch.StartNew(); !job.IsEmpty && watch.Elapsed < Grace;)
        {
            await Task.Delay(Poll);
        }
    }

    /// <summary>Brings a set of living members up to date. One that has cleared its environment is known by its parent.</summary>
    private void Gather(HashSet<int> members)
    {
        IEnumerable<string> folders = OperatingSystem.IsLinux() ? Directory.EnumerateDirectories("/proc") : [];
        Dictionary<int, int?> parents = folders.Select(folder => int.TryParse(Path.GetFileName(folder), out int id) ? id : 0).Where(id => id > 0).ToDictionary(id => id, ParentOf);
        int[] living = [.. parents.Keys.Where(id => parents[id] is not null)];
        members.IntersectWith(living);
        members.UnionWith(living.Where(id => (id == Root.Id && !Root.HasExited) || Read(id, "environ").AsSpan().IndexOf(_mark) >= 0));
        for (int known = 0; known < members.Count;)
        {
            known = members.Count;
            members.UnionWith([.. living.Where(id => members.Contains(parents[id].GetValueOrDefault()))]);
        }
    }
}
