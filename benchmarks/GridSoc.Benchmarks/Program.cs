using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using GridSoc.Benchmarks;

// In this process, because a generated project would inherit the repository's analysers.
IConfig config = DefaultConfig
    .Instance.AddJob(Job.ShortRun.WithToolchain(InProcessNoEmitToolchain.Instance))
    .AddDiagnoser(MemoryDiagnoser.Default);
BenchmarkSwitcher
    .FromTypes([typeof(KernelBenchmarks), typeof(CoverageBenchmarks)])
    .Run(args.Length == 0 ? ["--filter", "*"] : args, config);
