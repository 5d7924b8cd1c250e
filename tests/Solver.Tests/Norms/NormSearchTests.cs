using LpService.Solver.Certificates;
using LpService.Solver.Problems.Norms;

namespace LpService.Solver.Tests;

public class NormSearchTests
{
    private static readonly double[] Target = [0.15, -0.08];
    private static readonly double[][] Rotated = [[0.8, 0.6], [-0.3, 0.4]], Weighted = [[1, 0], [0, 0.25]], Plain = [[1, 0], [0, 1]];

    public static TheoryData<string, SolverMethod> Promises => new()
    {
        { "weights", SolverMethod.CuttingPlane },
        { "weights", SolverMethod.Ellipsoid },
        { "matrix", SolverMethod.CuttingPlane },
        { "matrix", SolverMethod.Ellipsoid },
        { "unknown p", SolverMethod.CuttingPlane },
        { "unknown p", SolverMethod.Ellipsoid },
        { "unknown weights", SolverMethod.CuttingPlane },
        { "unknown weights", SolverMethod.Ellipsoid },
        { "unknown matrix", SolverMethod.CuttingPlane },
        { "unknown matrix", SolverMethod.Ellipsoid },
        { "unknown matrix", SolverMethod.Auto },
        { "unknown matrix and p", SolverMethod.CuttingPlane },
    };

    // The swirl decreases ‖P(x − z)‖₄ and no quadratic, so only the right family can solve it.
    [Theory]
    [MemberData(nameof(Promises))]
    public void The_declared_family_solves_a_map_that_only_its_own_potential_decreases_along(string promise, SolverMethod method)
    {
        var (matrix, norm) = promise switch
        {
            "weights" => (Weighted, new NormPromise { P = 4, Weights = [1, 0.25] }),
            "matrix" => (Rotated, new NormPromise { P = 4, Matrix = Rotated }),
            "unknown p" => (Plain, new NormPromise()),
            "unknown weights" => (Weighted, new NormPromise { P = 6, UnknownWeights = true }),
            "unknown matrix" => (Rotated, new NormPromise { P = 4, UnknownMatrix = true }),
            _ => (Rotated, new NormPromise { UnknownMatrix = true }),
        };
        var problem = InCoordinates(matrix, $"{KnownMaps.Swirl(4)}; v = w * min(1, 0.15 / max(norm(w, 4), 1e-300))", norm);
        var recorder = new Recorder();

        var result = FixedPoint.Solve(problem, new() { Method = method, Tolerance = 1e-11, Observer = recorder });

        Claims.IsSolved(problem, result, 1e-11);
        Claims.IsNear(Target, result.Point, 1e-6);
        Assert.DoesNotContain(recorder.Steps, step => step.Source == PointSource.Fallback);
        Assert.Null(result.Distribution!.Gap);
    }

    [Fact]
    public void A_declared_high_p_is_searched_even_after_a_violation()
    {
        var problem = InCoordinates(
            Weighted, $"{KnownMaps.Swirl(10)}; v = w * min(1, 0.15 / max(norm(w, 10), 1e-300))", new() { P = 10, UnknownWeights = true });

        Claims.IsSolved(problem, FixedPoint.Solve(problem, new() { Method = SolverMethod.CuttingPlane }), 1e-10);
    }

    [Fact]
    public void A_tall_matrix_is_searched_in_all_its_rows()
    {
        double[][] rows = [[1, 0], [0, 1], [1, 1], [1, -1]];
        var problem = KnownMaps.Make("clip(z + [-1, 1] * roll(x - z, 1), -1, 1)", 2, new() { P = 4, Matrix = rows }, ("z", Target));

        var result = FixedPoint.Solve(problem, new() { Method = SolverMethod.CuttingPlane, Tolerance = 1e-12 });

        Claims.IsSolved(problem, result, 1e-12);
        Claims.IsNear(Target, result.Point, 1e-11);
    }

    [Fact]
    public void The_residual_is_measured_in_the_declared_norm_without_underflow()
    {
        var problem = new Problem(Map.From(_ => [3e-11, 4e-11]), Domain.Box(2, -1, 1));
        double Residual(NormPromise norm) => FixedPoint.Evaluate(problem with { Norm = norm }, [0, 0]).Residual * 1e11;

        Assert.Equal(5, Residual(new()), 1e-12);
        Assert.Equal(7, Residual(new() { P = 1 }), 1e-12);
        Assert.Equal(4, Residual(new() { P = double.PositiveInfinity }), 1e-12);
        Assert.Equal(4 * Math.Pow(1 + Math.Pow(0.75, 32), 1.0 / 32), Residual(new() { P = 32 }), 1e-12);
        Assert.Equal(10, Residual(new() { P = 1, Weights = [2, 1] }), 1e-12);
        Assert.Equal(8, Residual(new() { P = 1, Matrix = [[1, 1], [1, -1]] }), 1e-12);
        Assert.Equal(5, Residual(new() { P = 8, UnknownMatrix = true }), 1e-12);
    }

    [Theory]
    [InlineData(2.0, 0.0, false, false, 2.0)]
    [InlineData(2.0, 0.0, true, false, null)]
    [InlineData(2.0, 3.0, true, false, 2.0)]
    [InlineData(2.0, 3.0, false, true, null)]
    public void A_pair_must_refute_every_norm_allowed(double first, double second, bool weights, bool matrix, double? ratio)
    {
        var stretch = new Stretch(new Norm(new() { UnknownWeights = weights, UnknownMatrix = matrix }, 2), 2);

        var found = stretch.Refutes([0, 0], [0, 0], [1, 1], [first, second], 1);

        // With only p unknown, the least ratio is that of p = 2.
        Assert.Equal(weights || matrix ? ratio : ratio / Math.Sqrt(2), found);
    }

    private static Problem InCoordinates(double[][] p, string step, NormPromise norm)
    {
        var determinant = (p[0][0] * p[1][1]) - (p[0][1] * p[1][0]);
        double[][] inverse = [[p[1][1] / determinant, -p[0][1] / determinant], [-p[1][0] / determinant, p[0][0] / determinant]];
        return KnownMaps.Make($"y = P @ (x - z); {step}; z + Q @ v", 2, norm, ("P", p), ("Q", inverse), ("z", Target));
    }
}
