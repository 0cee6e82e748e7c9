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
        // A real run has its own process: in this one, the harness's allocations would count against the benchmark.
        Job job = mode == "smoke"
            ? Job.Dry.WithToolchain(InProcessEmitToolchain.Instance)
            : Job.Default.WithWarmupCount(6).WithIterationCount(8).WithIterationTime(TimeInterval.FromMilliseconds(100)).WithGcConcurrent(false);
        IConfig config = DefaultConfig.Instance
            .AddJob(job)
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
