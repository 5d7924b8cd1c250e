using LpService.Solver.Expressions.Arrays;
using static LpService.Solver.Expressions.Library.LinearAlgebraFunctions;

namespace LpService.Solver.Expressions.Library;

/// <summary>What scipy.linalg has beyond numpy.linalg, or takes differently. Each reads only the triangle that LAPACK would.</summary>
internal static class SciPyLinearAlgebra
{
    public static void AddTo(Catalog catalog)
    {
        Add("solve", "a b * lower? assume_a?", call => Solve(AsAssumed(call), RightSide(call)));
        Add("solve_triangular", "a b trans? lower?", SolveTriangular);
        Add("cholesky", "a lower?", call => Cholesky(Square(call), !call.Flag("lower")));
        Add("cho_factor", "a lower?", call => Sequence.Tuple(
            call.Graph, Cholesky(Square(call), !call.Flag("lower")), call.Graph.Truth(call.Flag("lower"))));
        Add("cho_solve", "factors b", CholeskySolve);
        Add("lu_factor", "a", call => Sequence.Tuple(call.Graph, Enumerable.Repeat(new LuFactors(Square(call)), 2)));
        Add("lu_solve", "factors b", call => call.Items("factors") is [LuFactors factors, LuFactors]
            ? Solve(factors.Matrix, RightSide(call))
            : throw call.Error("factors", "lu_solve needs what lu_factor gave."));
        Add("lstsq", "a b rcond|cond?", call => LeastSquares.Lower(call, isSciPy: true));
        Add("eigh", "a b? lower? eigvals_only?", call => Eigenproblem(call, call.Flag("eigvals_only")));
        Add("eigvalsh", "a b? lower?", call => Eigenproblem(call, valuesOnly: true));

        void Add(string name, string signature, Func<Call, Value> rule) =>
            catalog.Add($"scipy.linalg.{name}", signature + " * check_finite?", rule);
    }

    private static NdArray RightSide(Call call) => call.OfRank("b", 1, Shapes.MostAxes);

    private static NdArray Symmetric(NdArray a, bool isLower) => FromLower(isLower ? a : Flipped(a));

    private static NdArray Triangle(NdArray a, bool isLower) => isLower
        ? a.Graph.Diagonals(a.Shape[^1], a.Shape[^1]).AtMost(a.Graph.Scalar(0)).Where(a, a.Graph.Scalar(0))
        : Flipped(Triangle(Flipped(a), isLower: true));

    private static NdArray AsAssumed(Call call) =>
        call.Option("assume_a", "gen", "pos", "sym", "her") == "gen" ? Square(call) : Symmetric(Square(call), call.Flag("lower"));

    private static NdArray SolveTriangular(Call call)
    {
        var triangle = Triangle(Square(call), call.Flag("lower"));
        var isNamed = call.Has("trans") && call.Raw("trans") is TextValue;
        var isTransposed = isNamed ? call.Option("trans", "N", "T", "C") != "N" : call.Flag("trans");
        return Solve(isTransposed ? Flipped(triangle) : triangle, RightSide(call));
    }

    private static NdArray CholeskySolve(Call call)
    {
        if (call.Items("factors") is not [NdArray { Shape: [> 0 and var rows, var columns] } factor, NdArray flag] || rows != columns)
        {
            throw call.Error("factors", "cho_solve needs a square factor, and whether it is lower.", "Write cho_solve(cho_factor(A), b).");
        }

        var isLower = call.Graph.Constants.Number(flag, call.SpanOf("factors"), "Whether the factor is lower") != 0;
        var lower = Triangle(isLower ? factor : Flipped(factor), isLower: true);
        return Solve(Flipped(lower), Solve(lower, RightSide(call)));
    }

    /// <summary>A·v = λ·B·v. With B = L·Lᵀ, the vectors Lᵀ·v are those of L⁻¹·A·L⁻ᵀ.</summary>
    private static Value Eigenproblem(Call call, bool valuesOnly)
    {
        var isLower = call.Flag("lower", true);
        var a = Symmetric(Square(call), isLower);
        var factor = call.Has("b") ? Cholesky(Symmetric(Square(call, "b"), isLower).BroadcastTo(a.Shape), isUpper: false) : null;
        var eigen = Eigen(factor is null ? a : FromLower(Solve(factor, Flipped(Solve(factor, a)))));
        if (valuesOnly)
        {
            return Eigenvalues(eigen);
        }

        return Eigenpairs(Eigenvalues(eigen), factor is null ? Eigenvectors(eigen) : Solve(Flipped(factor), Eigenvectors(eigen)));
    }

    /// <summary>Stands for the factors by the matrix itself, since the evaluator factors a constant matrix only once anyway.</summary>
    private sealed class LuFactors(NdArray matrix) : Value
    {
        public NdArray Matrix => matrix;

        public override string ToString() => "LU factors, which only lu_solve can read";
    }
}
