using LpService.Solver.Expressions.Graph;
using static LpService.Solver.Expressions.Graph.Functions;

namespace LpService.Solver.Expressions.Tangents;

/// <summary>The changes of linear systems and factorisations, from differentiating the equations that define them.</summary>
internal static class MatrixRules
{
    // Eigenvalues closer than this, beside their size, count as equal. Their vectors then do not turn into each other.
    private const double EqualEigenvalues = 1e-11;

    /// <summary>AY = B gives dY = A⁻¹(dB − dA·Y).</summary>
    public static Node Differentiate(Solve solve, Node y, Node? dA, Node? dB)
    {
        var (batch, order, columns) = solve;
        var moved = dA is null ? null : (new Matrices(dA, batch, order, order) * new Matrices(y, batch, order, columns)).Node;
        return new Node(solve, y.Length, [y.Inputs[0], ChainRules.Minus(dB, moved)!]);
    }

    public static Node Differentiate(Factorize factorize, Node y, Node change)
    {
        var a = new Matrices(y.Inputs[0], factorize.Batch, factorize.Rows, factorize.Columns);
        var dA = a with { Node = change };
        return factorize.Kind switch
        {
            Factorization.LogDeterminant => LogDeterminant(a, dA),
            Factorization.Cholesky => Cholesky(a with { Node = y }, dA),
            Factorization.SymmetricEigen => Eigen(y, dA),
            _ => PseudoInverse(a, new Matrices(y, a.Batch, a.Columns, a.Rows), dA),
        };
    }

    /// <summary>Jacobi's formula: d log |det A| = ⟨A⁻ᵀ, dA⟩.</summary>
    private static Node LogDeterminant(Matrices a, Matrices dA)
    {
        var inverse = a.Under(a with { Node = Equal.Of(a.RowNumbers, a.ColumnNumbers) });
        var sum = new Node(new Reduce(Reduction.Sum, new Axis(a.Batch, a.Rows * a.Rows, 1)), a.Batch, [Scale.Of(inverse.T.Node, dA.Node)]);
        return new Node(new Place([Layout.Run(0, a.Batch, 2), Layout.Run(1, a.Batch, 2)]), 2 * a.Batch, [0, sum]);
    }

    /// <summary>LLᵀ = A gives dL = L·Φ(L⁻¹·dA·L⁻ᵀ), where Φ keeps the lower triangle and halves the diagonal.</summary>
    private static Node Cholesky(Matrices l, Matrices dA)
    {
        var kept = (Less.Of(l.ColumnNumbers, l.RowNumbers) + LessOrEqual.Of(l.ColumnNumbers, l.RowNumbers)) / 2;
        return (l * (l with { Node = Scale.Of(kept, l.Under(l.Under(dA).T).Node) })).Node;
    }

    /// <summary>With C = Vᵀ·dA·V, dλ is the diagonal of C, and dV = V·(Cᵢⱼ / (λⱼ − λᵢ)).</summary>
    private static Node Eigen(Node y, Matrices dA)
    {
        var (_, batch, n, _) = dA;
        var size = (n + 1) * n;
        var valuesAt = new Layout(0, [batch, n], [size, 1]);
        var vectorsAt = new Layout(n, [batch, n * n], [size, 1]);
        var v = dA with { Node = y.Viewed(vectorsAt) };
        var c = (v.T * dA * v).Node;
        var gaps = y.Viewed(new Layout(0, [batch, n, n], [size, 0, 1])) - y.Viewed(new Layout(0, [batch, n, n], [size, 1, 0]));
        var largest = new Node(new Reduce(Reduction.Max, new Axis(batch, n, 1)), batch, [Abs.Of(y.Viewed(valuesAt))]);
        var areApart = Less.Of((EqualEigenvalues * largest).Viewed(new Axis(batch, n * n, 1).Spread), Abs.Of(gaps));
        var dV = v * (v with { Node = Scale.Of(Node.Where(areApart, 1 / gaps, 0), c) });
        var dValues = c.Viewed(new Layout(0, [batch, n], [n * n, n + 1]));
        return new Node(new Place([valuesAt.Compact(), vectorsAt.Compact()]), y.Length, [dValues, dV.Node]);
    }

    /// <summary>
    /// At constant rank, dP = −P·dA·P + P·Pᵀ·dAᵀ·(I − AP) + (I − PA)·dAᵀ·Pᵀ·P. The brackets keep every square product small.
    /// </summary>
    private static Node PseudoInverse(Matrices a, Matrices p, Matrices dA)
    {
        var g = p * p.T * dA.T;
        var h = (p * dA).T * p;
        return g.Node - (g * a * p).Node + h.Node - (p * a * h).Node - (p * dA * p).Node;
    }

    /// <summary>A node read as a batch of matrices.</summary>
    private sealed record Matrices(Node Node, int Batch, int Rows, int Columns)
    {
        public Matrices T => new(Node.Viewed(new Layout(0, [Batch, Columns, Rows], [Rows * Columns, 1, Columns])), Batch, Columns, Rows);

        public Node RowNumbers => new Node(new Iota(), Rows, []).Viewed(new Layout(0, [Batch, Rows, Columns], [0, 1, 0]));

        public Node ColumnNumbers => new Node(new Iota(), Columns, []).Viewed(new Layout(0, [Batch, Rows, Columns], [0, 0, 1]));

        public static Matrices operator *(Matrices a, Matrices b)
        {
            var product = new MatrixProduct(a.Batch, a.Rows, a.Columns, b.Columns);
            return a with { Node = new Node(product, a.Batch * a.Rows * b.Columns, [a.Node, b.Node]), Columns = b.Columns };
        }

        /// <summary>The inverse of these, times B.</summary>
        public Matrices Under(Matrices b) => b with { Node = new Node(new Solve(Batch, Rows, b.Columns), b.Node.Length, [Node, b.Node]) };
    }
}
