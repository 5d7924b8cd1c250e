using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Library;

/// <summary>numpy.linalg, on one matrix or a stack of them.</summary>
internal static class LinearAlgebraFunctions
{
    // NumPy's default for pinv. That of lstsq grows with the matrix.
    private const double PseudoInverseCutoff = 1e-15;

    public static void AddTo(Catalog catalog)
    {
        catalog.Add("solve", "a b", call => Solve(Square(call), call.OfRank("b", 1, Shapes.MostAxes)));
        catalog.Add("inv", "a", call => Inverse(Square(call)));
        catalog.Add("slogdet", "a", call => new NamedTuple(("sign", LogDeterminant(call, 0)), ("logabsdet", LogDeterminant(call, 1))));
        catalog.Add("det", "a", call => LogDeterminant(call, 0) * LogDeterminant(call, 1).Map(Functions.Exp));
        catalog.Add("cholesky", "a * upper?", call => Cholesky(Square(call), call.Flag("upper")));
        catalog.Add("eigh", "a UPLO?", call => Eigenpairs(Eigenvalues(Eigen(call)), Eigenvectors(Eigen(call))));
        catalog.Add("eigvalsh", "a UPLO?", call => Eigenvalues(Eigen(call)));
        catalog.Add("pinv", "a rcond?", call => PseudoInverse(call.OfRank("a", 2, Shapes.MostAxes), Cutoff(call, PseudoInverseCutoff)));
        catalog.Add("lstsq", "a b rcond|cond?", call => LeastSquares.Lower(call, isSciPy: false));
        catalog.Add("matrix_power", "a n", Power);
    }

    /// <summary>The largest singular value.</summary>
    public static NdArray SpectralNorm(NdArray a)
    {
        var tall = (a.Shape[0] >= a.Shape[1] ? a : a.Transposed()).As(Kind.Real);
        return Eigenvalues(Eigen(tall.Transposed().MatMul(tall))).At(0, tall.Shape[1] - 1).Map(Functions.Sqrt);
    }

    public static NamedTuple Eigenpairs(NdArray values, NdArray vectors) => new(("eigenvalues", values), ("eigenvectors", vectors));

    public static NdArray Square(Call call, string slot = "a") =>
        call[slot] is { Shape: [.., > 0 and var rows, var columns] } a && rows == columns
            ? a.As(Kind.Real)
            : throw call.Error(slot, $"{call.Name} needs a square matrix, not {call[slot]}.");

    public static NdArray Flipped(NdArray a) => a.Swapped(a.Rank - 2, a.Rank - 1);

    /// <summary>The symmetric matrix with this lower triangle, which is all that LAPACK reads.</summary>
    public static NdArray FromLower(NdArray a) =>
        a.Graph.Diagonals(a.Shape[^1], a.Shape[^1]).AtMost(a.Graph.Scalar(0)).Where(a, Flipped(a));

    private static NdArray Factorized(Factorization kind, NdArray a, int[] each, double cutoff = 0)
    {
        int[] shape = [.. a.Shape[..^2], .. each];
        var operation = new Factorize(kind, Layout.LengthOf(a.Shape.AsSpan(..^2)), a.Shape[^2], a.Shape[^1], cutoff);
        return new NdArray(a.Graph, a.Graph.Add(operation, a.Graph.Size(shape), a.Node), shape, Kind.Real);
    }

    /// <summary>As in NumPy 1, a right side with one axis fewer than the matrices is a stack of vectors.</summary>
    public static NdArray Solve(NdArray a, NdArray b)
    {
        var graph = a.Graph;
        var isVector = b.Rank == 1 || b.Rank == a.Rank - 1;
        var right = isVector ? b.Expanded(b.Rank) : b;
        var (order, columns) = (a.Shape[^1], right.Shape[^1]);
        if (right.Shape[^2] != order)
        {
            throw graph.Error($"solve cannot divide {b} by {a}.", "The right side needs an entry or a row for each row of the matrix.");
        }

        var batch = Broadcasting.CommonShape(graph, a.Shape[..^2], right.Shape[..^2]);
        right = right.BroadcastTo([.. batch, order, columns]);
        var node = graph.Add(
            new Solve(Layout.LengthOf(batch), order, columns), right.Length, a.BroadcastTo([.. batch, order, order]).Node, right.Node);
        return new NdArray(graph, node, isVector ? right.Shape[..^1] : right.Shape, Kind.Real);
    }

    private static NdArray Inverse(NdArray a) => Solve(a, a.Graph.Identity(a.Shape[^1]).BroadcastTo(a.Shape));

    private static NdArray LogDeterminant(Call call, int part) =>
        Factorized(Factorization.LogDeterminant, Square(call), [2]).At(call["a"].Rank - 2, part).Copy();

    public static NdArray Cholesky(NdArray a, bool isUpper) =>
        isUpper ? Flipped(Cholesky(Flipped(a), false)) : Factorized(Factorization.Cholesky, FromLower(a), a.Shape[^2..]);

    private static NdArray Eigen(Call call) =>
        Eigen(FromLower(call.Option("UPLO", "L", "U") == "L" ? Square(call) : Flipped(Square(call))));

    public static NdArray Eigen(NdArray symmetric) =>
        Factorized(Factorization.SymmetricEigen, symmetric, [symmetric.Shape[^1] + 1, symmetric.Shape[^1]]);

    public static NdArray Eigenvalues(NdArray eigen) => eigen.At(eigen.Rank - 2, 0).Copy();

    public static NdArray Eigenvectors(NdArray eigen) => eigen.Slice(eigen.Rank - 2, 1, eigen.Shape[^1]).Copy();

    public static double Cutoff(Call call, double fallback) =>
        call.Has("rcond") && call.Number("rcond") is >= 0 and var given ? given : fallback;

    public static NdArray PseudoInverse(NdArray a, double cutoff) => a.Shape[^2] < a.Shape[^1]
        ? Flipped(PseudoInverse(Flipped(a), cutoff))
        : Factorized(Factorization.PseudoInverse, a, [a.Shape[^1], a.Shape[^2]], cutoff);

    /// <summary>By repeated squaring.</summary>
    private static NdArray Power(Call call)
    {
        var exponent = call.Integer("n");
        if (exponent != call.Number("n"))
        {
            throw call.Error("n", "This power is too large.", "Take a power of a power.");
        }

        var square = exponent < 0 ? Inverse(Square(call)) : Square(call).As(call["a"].Kind);
        NdArray? power = null;
        for (var rest = Math.Abs(exponent); rest > 0; rest /= 2)
        {
            power = rest % 2 == 1 ? power?.MatMul(square) ?? square : power;
            square = rest > 1 ? square.MatMul(square) : square;
        }

        return power ?? call.Graph.Identity(square.Shape[^1]).As(square.Kind).Filling(square.Shape);
    }
}
