using System.Collections.Immutable;
using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Expressions.Graph;

/// <summary>
/// A primitive of the graph. This file lists them all, except that those which work entry by entry are the rows of
/// <see cref="Functions"/>. Conditions are 1 or 0, and indices are whole doubles. Where a primitive is undefined it gives NaN.
/// </summary>
internal abstract record Operation
{
    /// <summary>The predicted cost of a term, in multiply-adds of a dense product.</summary>
    public virtual double CostPerTerm => 1;

    /// <summary>How many values a node computes, counting each term of a sum or product. The limits are stated in these.</summary>
    public virtual double Terms(Node node) => node.Length;
}

/// <summary>x, or the direction of a derivative.</summary>
internal sealed record Input(Stage Stage) : Operation;

/// <summary>Given values, which are exact. They may be infinite or NaN.</summary>
internal sealed record Literal(double[] Values) : Operation;

/// <summary>0, 1, 2, and so on.</summary>
internal sealed record Iota : Operation;

/// <summary>(source): its entries at the layout's positions. This is every slice, transpose and broadcast.</summary>
internal sealed record View(Layout Layout) : Operation;

/// <summary>
/// (piece, …): each is written at the positions of its layout, later ones over earlier, and together they cover the result.
/// A piece of one entry fills its layout. This is every concatenation, padding and assignment to a slice.
/// </summary>
internal sealed record Place(ImmutableArray<Layout> Layouts) : Operation
{
    public override double Terms(Node node) => Layouts.Sum(layout => (double)layout.Length);
}

/// <summary>(source, index): source[index[i]]. An index out of range gives NaN.</summary>
internal sealed record Gather : Operation
{
    public override double CostPerTerm => 4;
}

/// <summary>
/// (target, index, values): a copy of the target, with each value written at its index in turn, or added there. One index out of
/// range makes the whole result NaN.
/// </summary>
internal sealed record ScatterInto(bool Adds) : Operation
{
    public override double CostPerTerm => 3;

    public override double Terms(Node node) => (double)node.Length + node.Inputs[1].Length;
}

/// <summary>(condition, a, b), entry by entry: a where the condition is not 0, or else b. The other may be undefined.</summary>
internal sealed record Choose : Operation;

/// <summary>An array seen as Outer × Length × Inner. A lane is the Length entries, Inner apart, that share the other two indices.</summary>
internal readonly record struct Axis(int Outer, int Length, int Inner)
{
    public int Lanes => Outer * Inner;

    /// <summary>The layout that repeats one number for each lane along that lane.</summary>
    public Layout Spread => new(0, [Outer, Length, Inner], [Inner, 0, 1]);

    public int StartOf(int lane) => (lane / Inner * Length * Inner) + (lane % Inner);
}

internal enum Reduction
{
    Sum,
    Product,
    Max,
    Min,
    LogSumExp,

    /// <summary>The p-norm, for a finite p above 0.</summary>
    Norm,

    /// <summary>The place in the lane of the first largest entry, or of the first NaN.</summary>
    ArgMax,
}

/// <summary>(a): one number for each lane, which is never empty.</summary>
internal sealed record Reduce(Reduction Kind, Axis Axis, double P = 0) : Operation
{
    public override double CostPerTerm => Kind switch { Reduction.Sum or Reduction.Max or Reduction.Min => 1, _ => 8 };

    public override double Terms(Node node) => node.Inputs[0].Length;
}

internal enum ScanKind
{
    CumulativeSum,
    CumulativeProduct,

    /// <summary>In rising order, with NaN last.</summary>
    Sort,

    /// <summary>The places that sort the lane. Equal entries keep their order.</summary>
    ArgSort,
}

/// <summary>(a): a new lane for each lane.</summary>
internal sealed record Scan(ScanKind Kind, Axis Axis) : Operation
{
    public override double CostPerTerm => 4;

    public override double Terms(Node node) => node.Length * (Kind >= ScanKind.Sort ? 4 * Math.Log2(Axis.Length + 1) : 1);
}

/// <summary>(table, a): how many entries of the sorted table are below each entry of a, or also equal to it.</summary>
internal sealed record SearchSorted(bool CountsEqual) : Operation
{
    public override double CostPerTerm => 8;

    public override double Terms(Node node) => node.Length * Math.Log2(node.Inputs[0].Length + 2);
}

/// <summary>(knots, heights, a): the broken line through the points, at each entry of a. It is level beyond the rising knots.</summary>
internal sealed record Interpolate : Operation
{
    public override double CostPerTerm => 10;

    public override double Terms(Node node) => node.Length * Math.Log2(node.Inputs[0].Length + 2);
}

/// <summary>(A, B): Batch products of Rows × Depth by Depth × Columns.</summary>
internal sealed record MatrixProduct(int Batch, int Rows, int Depth, int Columns) : Operation
{
    public override double Terms(Node node) => (double)node.Length * Depth;
}

/// <summary>(B): a sparse parameter, or its transpose, times a matrix of so many columns.</summary>
internal sealed record SparseProduct(CsrMatrix Given, bool IsTransposed, int Columns) : Operation
{
    /// <summary>The left factor. Asking for it makes the transpose, so the compiler does not.</summary>
    public CsrMatrix Matrix => IsTransposed ? Given.Transposed : Given;

    public override double CostPerTerm => 3;

    public override double Terms(Node node) => node.Length + ((double)Given.Count * Columns);
}

/// <summary>(A, B): A⁻¹B for Batch pairs of Order × Order and Order × Columns.</summary>
internal sealed record Solve(int Batch, int Order, int Columns) : Operation
{
    /// <summary>A matrix of an earlier stage is factored once for many runs.</summary>
    public override double Terms(Node node) =>
        (double)Batch * Order * Order * (Columns + (node.Inputs[0].Stage < node.Stage ? 1 : Order / 3.0));
}

internal enum Factorization
{
    /// <summary>Two numbers: the sign of the determinant, and the logarithm of its size.</summary>
    LogDeterminant,

    /// <summary>The lower triangular factor of a symmetric matrix.</summary>
    Cholesky,

    /// <summary>A row of the rising eigenvalues of a symmetric matrix, above the matrix whose columns are its eigenvectors.</summary>
    SymmetricEigen,

    /// <summary>The Moore–Penrose inverse, with Rows ≥ Columns. Singular values up to Cutoff times the largest count as 0.</summary>
    PseudoInverse,
}

/// <summary>(A): a function of each of Batch matrices of Rows × Columns.</summary>
internal sealed record Factorize(Factorization Kind, int Batch, int Rows, int Columns, double Cutoff = 0) : Operation
{
    // The iterative ones do some ten times the work of an elimination, in code that is not vectorised and cannot be cancelled.
    private const double IterativeTerms = 15;

    public override double Terms(Node node) =>
        node.Length + ((double)Batch * Rows * Columns * Columns * (Kind >= Factorization.SymmetricEigen ? IterativeTerms : 1 / 3.0));
}
