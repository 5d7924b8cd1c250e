using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Problems.Derivatives;

/// <summary>Gives every kind of differentiable map the same view.</summary>
internal static class Linearization
{
    // What a caller's code costs is unknown. This guess, for each variable, is that of a sparse map with a few functions in it.
    private const double GuessedCostPerVariable = 50;

    // A sparse product also loads an index, and its vector out of order.
    private const double CostPerEntry = 3;

    /// <summary>A new linearisation of the map, or null if it has no derivative to give.</summary>
    public static ILinearization? Of(IMap map, int dimension) => map switch
    {
        ILinearizable own => own.CreateLinearization(),
        IJacobianMap entries => new FromEntries(entries, dimension),
        IJacobianProductMap products => new FromProducts(products, dimension),
        _ => null,
    };

    private sealed class FromEntries(IJacobianMap map, int dimension) : ILinearization
    {
        private readonly JacobianEntries _entries = new(dimension);
        private CsrMatrix? _matrix;

        public double EvaluationCost => Math.Max(GuessedCostPerVariable * dimension, ProductCost);

        public double ProductCost => (CostPerEntry * (_matrix?.Count ?? 0)) + dimension;

        public void MoveTo(ReadOnlySpan<double> x, CancellationToken cancellationToken)
        {
            _entries.Clear();
            map.Differentiate(x, _entries, cancellationToken);
            _matrix = _entries.ToMatrix();
        }

        public void Multiply(ReadOnlySpan<double> direction, Span<double> product, CancellationToken cancellationToken) =>
            _matrix!.Multiply(direction, product);

        public CsrMatrix? TryAssemble(AssemblyBudget budget, CancellationToken cancellationToken) =>
            _matrix!.Count <= budget.Entries ? _matrix : null;
    }

    private sealed class FromProducts(IJacobianProductMap map, int dimension) : ILinearization
    {
        private readonly double[] _point = new double[dimension];

        public double EvaluationCost => GuessedCostPerVariable * dimension;

        public double ProductCost => EvaluationCost;

        public void MoveTo(ReadOnlySpan<double> x, CancellationToken cancellationToken) => x.CopyTo(_point);

        public void Multiply(ReadOnlySpan<double> direction, Span<double> product, CancellationToken cancellationToken) =>
            map.MultiplyJacobian(_point, direction, product, cancellationToken);

        /// <summary>Takes one product for each column.</summary>
        public CsrMatrix? TryAssemble(AssemblyBudget budget, CancellationToken cancellationToken)
        {
            if (dimension * ProductCost > budget.Cost)
            {
                return null;
            }

            var entries = new JacobianEntries(dimension);
            var unit = new double[dimension];
            var product = new double[dimension];
            for (var column = 0; column < dimension && entries.Count <= budget.Entries; column++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                unit[column] = 1;
                Multiply(unit, product, cancellationToken);
                unit[column] = 0;
                for (var row = 0; row < dimension; row++)
                {
                    if (product[row] != 0)
                    {
                        entries.Add(row, column, product[row]);
                    }
                }
            }

            return entries.Count <= budget.Entries ? entries.ToMatrix() : null;
        }
    }
}
