using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using LpService.Solver.Numerics.Dense;
using LpService.Solver.Numerics.Intervals;
using LpService.Solver.Problems.Derivatives;

namespace LpService.Solver.Proofs.Local;

/// <summary>Rounded solutions of (I − J)·v = b. They only suggest where to attempt a proof.</summary>
internal sealed class NewtonSystem(ILinearization jacobian, int dimension, Effort effort)
{
    private PivotedLu? _factors;

    /// <summary>Takes J at x, with 0 in the rows of coordinates that are held. False if there is no solving with it.</summary>
    public bool TryLinearise(double[] x, bool[]? isHeld = null)
    {
        if (dimension > KrawczykTest.LargestDimension)
        {
            return false;
        }

        effort.Spend((double)dimension * dimension * (1 + (dimension * Effort.PerMultiplyAdd)));
        jacobian.MoveTo(x, effort.CancellationToken);
        var matrix = new double[dimension * dimension];
        var unit = new double[dimension];
        var product = new double[dimension];
        for (var j = 0; j < dimension; j++)
        {
            unit[j] = 1;
            jacobian.Multiply(unit, product, effort.CancellationToken);
            for (var i = 0; i < dimension; i++)
            {
                matrix[(i * dimension) + j] = unit[i] - (isHeld?[i] == true || isHeld?[j] == true ? 0 : product[i]);
            }

            unit[j] = 0;
        }

        (_factors ??= new PivotedLu(dimension)).Factor(matrix, effort.CancellationToken);
        return true;
    }

    /// <summary>Whether |J·w| &lt; w at x. One product shows this, and weights that fail it are not worth a pass in intervals.</summary>
    public bool Shrinks(double[] x, double[] weights)
    {
        var product = new double[dimension];
        jacobian.MoveTo(x, effort.CancellationToken);
        jacobian.Multiply(weights, product, effort.CancellationToken);
        TensorPrimitives.Divide<double>(product, weights, product);
        return Vectors.Largest(product) < 1;
    }

    /// <summary>Null if the solution is not finite.</summary>
    public double[]? Solve(double[] b)
    {
        double[] solution = [.. b];
        _factors!.Solve(solution, 1, effort.CancellationToken);
        return TensorPrimitives.IsFiniteAll<double>(solution) ? solution : null;
    }
}
