using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Dense;

namespace LpService.Solver.Expressions.Evaluation;

/// <summary>Solves linear systems. It keeps the factors of the last matrix, which serve again while that does not change.</summary>
internal sealed class SolveStep(double[] matrices, double[] right, Solve solve, double[] output) : Step
{
    private readonly PivotedLu _factors = new(solve.Order);
    private readonly double[] _factored = new double[solve.Order * solve.Order];
    private bool _isFactored;

    public override void Run(Worker worker)
    {
        right.CopyTo(output, 0);
        var length = solve.Order * solve.Columns;
        for (var batch = 0; batch < solve.Batch; batch++)
        {
            var matrix = matrices.AsSpan(batch * _factored.Length, _factored.Length);
            if (!_isFactored || !matrix.SequenceEqual(_factored))
            {
                _isFactored = false;
                _factors.Factor(matrix, worker.CancellationToken);
                matrix.CopyTo(_factored);
                _isFactored = true;
            }

            _factors.Solve(output.AsSpan(batch * length, length), solve.Columns, worker.CancellationToken);
        }
    }
}

internal sealed class FactorizeStep(double[] matrices, Factorize factorize, double[] output) : Step
{
    private readonly PivotedLu? _factors = factorize.Kind == Factorization.LogDeterminant ? new(factorize.Rows) : null;

    public override void Run(Worker worker)
    {
        var (kind, batches, rows, columns, cutoff) = factorize;
        for (var batch = 0; batch < batches && !worker.IsCancelled; batch++)
        {
            var matrix = matrices.AsSpan(batch * rows * columns, rows * columns);
            var result = output.AsSpan(batch * (output.Length / batches), output.Length / batches);
            switch (kind)
            {
                case Factorization.LogDeterminant:
                    _factors!.Factor(matrix, worker.CancellationToken);
                    result[0] = _factors.Sign;
                    result[1] = _factors.LogDeterminant();
                    break;
                case Factorization.Cholesky:
                    Decompositions.Cholesky(matrix, rows, result, worker.CancellationToken);
                    break;
                case Factorization.SymmetricEigen:
                    Decompositions.SymmetricEigen(matrix, rows, result);
                    break;
                default:
                    Decompositions.PseudoInverse(matrix, rows, columns, cutoff, result);
                    break;
            }
        }
    }
}
