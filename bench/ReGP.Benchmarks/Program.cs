using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;
using ReGP.Benchmarks;

switch (args)
{
    case ["suite", string artifacts, string mode]:
        Job job = mode == "smoke" ? Job.Dry : Job.Default.WithWarmupCount(3).WithIterationCount(8).WithIterationTime(TimeInterval.FromMilliseconds(100));
        IConfig config = DefaultConfig.Instance
            .AddJob(job.WithToolchain(InProcessEmitToolchain.Instance))
            .AddDiagnoser(MemoryDiagnoser.Default)
            .WithArtifactsPath(Path.Combine(artifacts, "bench"));
        return BenchmarkSwitcher.FromAssembly(typeof(Ratios).Assembly).RunAll(config)
            .All(summary => !summary.HasCriticalValidationErrors && summary.Reports.All(report => report.Success)) ? 0 : 1;
    case ["ratios", string artifacts, string mode]:
        new Ratios(Path.Combine(artifacts, "steps"), mode == "smoke").Report();
        return 0;
    case ["memory", string order]:
        Console.WriteLine(Ratios.PeakBytes(int.Parse(order, System.Globalization.CultureInfo.InvariantCulture)));
        return 0;
    default:
        Console.Error.WriteLine("Run ./build.sh --target Bench.");
        return 2;
}
