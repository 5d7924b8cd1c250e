using BenchmarkDotNet.Running;
using LpService.Benchmarks;

if (args is ["profile"])
{
    SolveProfile.Run();
}
else
{
    BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
}
