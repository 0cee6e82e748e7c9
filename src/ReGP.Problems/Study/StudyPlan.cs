using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace ReGP.Problems.Study;

/// <summary>Problems by strategies by seeds, with one result file for each run in a folder.</summary>
internal sealed record StudyPlan(StudyTask Task, IReadOnlyList<Problem> Problems, IReadOnlyList<Strategy> Strategies, int Seeds, string Folder)
{
    public IEnumerable<StudyCase> Cases =>
        from seed in Enumerable.Range(1, Seeds) from problem in Problems from strategy in Strategies select new StudyCase(Task, problem, strategy, seed);

    /// <summary>The runs of a shard that have no result yet. Shards are numbered modulo their count, so from 0 or from 1.</summary>
    public IReadOnlyList<StudyCase> Missing(int shard = 0, int shards = 1) => [.. Cases.Where((run, index) => index % shards == shard % shards && !File.Exists(PathOf(run)))];

    public void Run(IReadOnlyList<StudyCase> runs, int jobs, Action finishedOne, CancellationToken cancellation)
    {
        // Fail before the first run on any setting that a later one would refuse.
        foreach (StudyCase run in runs.DistinctBy(run => (run.Strategy, run.Problem.Level is null, run.Problem.Noise is null)))
        {
            _ = run.Start();
        }

        _ = Directory.CreateDirectory(Folder);
        try
        {
            _ = Parallel.ForEach(
                Partitioner.Create(runs, EnumerablePartitionerOptions.NoBuffering),
                new ParallelOptions { MaxDegreeOfParallelism = jobs, CancellationToken = cancellation },
                run =>
                {
                    run.Run(cancellation).Save(PathOf(run));
                    finishedOne();
                });
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
    }

    /// <summary>The results of a finished study.</summary>
    public IReadOnlyList<ProblemResults> Load() => [.. Problems.Select(problem => new ProblemResults(
        Task,
        problem,
        Strategies,
        [.. Strategies.Select(strategy => Enumerable.Range(1, Seeds).Select(seed => RunRecord.Load(PathOf(new(Task, problem, strategy, seed)))).ToArray())]))];

    private string PathOf(StudyCase run) => Path.Combine(Folder, run.Name + ".json");
}
