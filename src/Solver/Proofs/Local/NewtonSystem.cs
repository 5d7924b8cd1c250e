using System.Numerics.Tensors;
using LpService.Solver.Numerics;
using LpService.Solver.Numerics.Intervals;
using LpService.Solver.Numerics.Linear;
using LpService.Solver.Numerics.Sparse;
using LpService.Solver.Problems.Derivatives;

namespace LpService.Solver.Proofs.Local;

/// <summary>
/// Rounded solutions of (I − J)·v = b, by the search's own solver and with whatever factors it has left. They only suggest where to
/// attempt a proof.
/// </summary>
internal sealed class NewtonSystem(Derivative derivative, int dimension, Effort effort)
{
    /// <summary>A solve may try four methods, each within this share of the effort that is left.</summary>
    private const double ShareOfEffort = 0.1;

    private ShiftedSolver? _solver;
    private double[]? _product;

    /// <summary>Sets to 0 the coordinates that are held.</summary>
    public static void Hold(Span<double> v, bool[]? isHeld)
    {
        for (var i = 0; i < isHeld?.Length; i++)
        {
            v[i] = isHeld[i] ? 0 : v[i];
        }
    }

    /// <summary>Takes J at x, with 0 in the rows and columns of coordinates that are held.</summary>
    public void Linearise(double[] x, bool[]? isHeld = null)
    {
        derivative.MoveTo(x);
        _solver = isHeld is null
            ? derivative.Solver
            : new ShiftedSolver(new FreePart(derivative.Jacobian, isHeld), dimension, effort.CancellationToken);
    }

    /// <summary>Whether |J·w| &lt; w at x. One product shows this, and weights that fail it are not worth a pass in intervals.</summary>
    public bool Shrinks(double[] x, double[] weights)
    {
        var product = _product ??= new double[dimension];
        derivative.MoveTo(x);
        derivative.Multiply(weights, product);
        TensorPrimitives.Divide<double>(product, weights, product);
        return Vectors.Largest(product) < 1;
    }

    /// <summary>Null if the solver got nowhere.</summary>
    /// <param name="b">The right-hand side.</param>
    /// <param name="accuracy">The share of it that may be left.</param>
    public double[]? Solve(double[] b, double accuracy)
    {
        var solution = new double[dimension];
        var before = _solver!.Work;
        _solver.WorkLimit = ShareOfEffort * (effort.Limit - effort.Spent) / Effort.PerMultiplyAdd;
        var error = _solver.Solve(double.PositiveInfinity, b, solution, accuracy);
        effort.Spend((_solver.Work - before) * Effort.PerMultiplyAdd);
        return error < 1 && TensorPrimitives.IsFiniteAll<double>(solution) ? solution : null;
    }

    private sealed class FreePart(ISquareMatrix whole, bool[] isHeld) : ISquareMatrix
    {
        private readonly double[] _direction = new double[isHeld.Length];

        public double ProductCost => whole.ProductCost;

        public void Multiply(ReadOnlySpan<double> direction, Span<double> product, CancellationToken cancellationToken)
        {
            direction.CopyTo(_direction);
            Hold(_direction, isHeld);
            whole.Multiply(_direction, product, cancellationToken);
            Hold(product, isHeld);
        }

        public CsrMatrix? TryAssemble(long mostEntries, double mostCost, CancellationToken cancellationToken)
        {
            if (whole.TryAssemble(mostEntries, mostCost, cancellationToken) is not { } matrix)
            {
                return null;
            }

            var values = new double[matrix.Count];
            for (var i = 0; i < matrix.Rows; i++)
            {
                for (var k = matrix.RowStarts[i]; k < matrix.RowStarts[i + 1] && !isHeld[i]; k++)
                {
                    values[k] = isHeld[matrix.ColumnIndices[k]] ? 0 : matrix.Values[k];
                }
            }

            return new CsrMatrix(matrix.Rows, matrix.Columns, matrix.RowStarts, matrix.ColumnIndices, values);
        }
    }
}
