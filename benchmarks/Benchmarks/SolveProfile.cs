using System.Diagnostics;
using LpService.Solver;

namespace LpService.Benchmarks;

/// <summary>Splits warm solves into time in f and time in the solver, and counts the steps that allocate.</summary>
internal sealed class SolveProfile(IMap map) : IMap, ISolverObserver
{
    private const int Runs = 7;

    private TimeSpan _inMap;
    private long _allocated;
    private int _allocatingSteps, _warmUp;

    public static void Run()
    {
        const int Large = 2000;
        var random = new Random(1);
        var parameters = new Dictionary<string, Parameter>
        {
            ["M"] = Enumerable.Range(0, Large)
                .Select(_ => Enumerable.Range(0, Large).Select(_ => (random.NextDouble() - 0.5) / 20).ToArray()).ToArray(),
        };
        Console.WriteLine($"{"map",-32}{"evaluations",12}{"total ms",10}{"in f ms",10}{"allocating steps in the second half",38}");
        Report("easy and dense, d = 2000", Expression.Compile("tanh(M @ x + 0.1)", Large, parameters), new(), new());
        Report("easy and cheap, d = 2000", Expression.Compile("0.8 * cos(roll(x, 1) + arange(len(x)))", Large), new(), new());
        Report(
            "orbit by cuts, d = 100",
            Expression.Compile("z = 0.5 * sin(arange(100)); y = roll(x - z, 1); clip(z + y - clip(y, -1e-6, 1e-6), -1, 1)", 100),
            new() { P = 4 },
            new() { Method = SolverMethod.CuttingPlane, Tolerance = 1e-12 });
    }

    public void Evaluate(ReadOnlySpan<double> x, Span<double> image, CancellationToken cancellationToken)
    {
        var began = Stopwatch.GetTimestamp();
        map.Evaluate(x, image, cancellationToken);
        _inMap += Stopwatch.GetElapsedTime(began);
    }

    public void OnEvaluation(in SolverStep evaluation)
    {
        var allocated = GC.GetAllocatedBytesForCurrentThread();
        _allocatingSteps += evaluation.Number > _warmUp && allocated > _allocated ? 1 : 0;
        _allocated = allocated;
    }

    private static void Report(string name, Expression expression, NormPromise norm, SolverOptions options)
    {
        var runs = new List<(TimeSpan Total, SolveProfile Profile, int Evaluations)>();
        for (var began = Stopwatch.GetTimestamp(); runs.Count < Runs || Stopwatch.GetElapsedTime(began).TotalSeconds < 3;)
        {
            var profile = new SolveProfile(expression) { _warmUp = runs.LastOrDefault().Evaluations / 2 };
            var problem = new Problem(profile, Domain.Box(expression.OutputLength, -1, 1)) { Norm = norm };
            var clock = Stopwatch.StartNew();
            var result = FixedPoint.Solve(problem, options with { Observer = profile });
            runs.Add((clock.Elapsed, profile, result.Outcome == Outcome.FixedPoint
                ? result.Evaluations
                : throw new InvalidOperationException(result.Summary)));
        }

        var (total, median, evaluations) = runs.TakeLast(Runs).OrderBy(run => run.Total).ElementAt(Runs / 2);
        var times = $"{total.TotalMilliseconds,10:F1}{median._inMap.TotalMilliseconds,10:F1}";
        Console.WriteLine($"{name,-32}{evaluations,12}{times}{median._allocatingSteps,38}");
    }
}
