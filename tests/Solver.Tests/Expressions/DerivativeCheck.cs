using LpService.Solver.Problems.Derivatives;

namespace LpService.Solver.Tests;

/// <summary>Compares an expression's products with differences, and its assembled Jacobian with its products.</summary>
internal static class DerivativeCheck
{
    public static readonly AssemblyBudget Ample = new(1 << 24, 1e11);

    private const double Step = 1e-6;

    /// <summary>
    /// The first disagreement, or null. Entries at which the two one-sided differences show a kink or a jump are left out.
    /// </summary>
    public static string? Disagreement(Expression expression, double[] x, out int compared)
    {
        var random = new Random(1);
        double[] direction = [.. x.Select(_ => random.NextDouble() + 0.1)];
        var linearization = Linearization.Of(expression, x.Length)!;
        var (product, assembled) = (new double[expression.OutputLength], new double[expression.OutputLength]);

        // Another point comes first, so that anything left over from it shows.
        foreach (var point in new[] { direction, x })
        {
            linearization.MoveTo(point, CancellationToken.None);
            linearization.Multiply(direction, product, CancellationToken.None);
            linearization.TryAssemble(Ample, CancellationToken.None)!.Multiply(direction, assembled);
        }

        var (before, here, after) = (Along(-Step), Along(0), Along(Step));
        compared = 0;
        for (var i = 0; i < product.Length; i++)
        {
            var (left, right) = ((here[i] - before[i]) / Step, (after[i] - here[i]) / Step);
            var scale = 1 + Math.Abs(left) + (1e-4 * Math.Abs(here[i]));
            if (double.IsFinite(left + right) && Math.Abs(left - right) < 1e-3 * scale)
            {
                compared++;
                if (!(Math.Abs(product[i] - ((left + right) / 2)) < 1e-5 * scale && Math.Abs(assembled[i] - product[i]) < 1e-9 * scale))
                {
                    return $"{expression}\nentry {i}: product {product[i]}, Jacobian {assembled[i]}, difference {right}";
                }
            }
        }

        return null;

        double[] Along(double step) => expression.At([.. x.Zip(direction, (start, slope) => start + (step * slope))]);
    }
}
