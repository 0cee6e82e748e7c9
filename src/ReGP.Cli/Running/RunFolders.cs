using System.Globalization;
using ReGP.Numerics;

namespace ReGP.Cli.Running;

/// <summary>A folder for each run, named by its number. The program starts in it, and it keeps the filled templates and all that is printed.</summary>
internal sealed class RunFolders
{
    public const string OutputName = "stdout.txt", ErrorsName = "stderr.txt";

    private readonly string _root;

    public RunFolders(string root, FileTemplate[] templates)
    {
        Check.That(!File.Exists(root), null, $"--folder: '{root}' is a file.");
        string[] names = [OutputName, ErrorsName, .. templates.Select(template => template.Name)];
        string? repeated = names.GroupBy(Persistence.WholeFile.Folded).FirstOrDefault(alike => alike.Count() > 1)?.Last();
        Check.That(repeated is null, null, $"--template: A run's folder would have two files named '{repeated}'.");
        _root = Path.GetFullPath(root);
        Templates = templates;
    }

    public IReadOnlyList<FileTemplate> Templates { get; }

    /// <summary>A run that was interrupted has left its folder, which is never used again.</summary>
    public bool IsTaken(int number) => Path.Exists(PathOf(number));

    /// <summary>Makes a run's folder, and returns its path.</summary>
    public string Prepare(Job job)
    {
        string folder = Directory.CreateDirectory(PathOf(job.Number)).FullName;
        foreach (FileTemplate template in Templates)
        {
            template.WriteIn(folder, job);
        }

        return folder;
    }

    private string PathOf(int number) => Path.Combine(_root, number.ToString(CultureInfo.InvariantCulture));
}
