using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Text;
using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Expressions.Library;

/// <summary>
/// A sparse matrix, known by what it and its transpose do to a dense matrix. Sums, products and multiples of sparse matrices are
/// thus never formed: (2A + B) @ v is compiled as 2(A @ v) + B @ v.
/// </summary>
internal sealed class SparseOperator(
    GraphBuilder builder, int rows, int columns, Func<NdArray, NdArray> times, Func<NdArray, NdArray> transposeTimes) : Value
{
    public const string Hint =
        "A sparse matrix has @, .T, .shape, .sum, .diagonal, .multiply by a vector, + and - with another, and * and / by a number.";

    public int Rows => rows;

    public int Columns => columns;

    /// <summary>Whether it is one of SciPy's matrices, whose sums along an axis are matrices, and not one of its arrays.</summary>
    public bool IsMatrixType { get; init; }

    /// <summary>Gives the main diagonal, where that is known without forming a product.</summary>
    public Func<NdArray>? DiagonalRule { get; init; }

    public SparseOperator Transposed =>
        new(builder, columns, rows, transposeTimes, times) { IsMatrixType = IsMatrixType, DiagonalRule = DiagonalRule };

    public static SparseOperator Of(GraphBuilder graph, CsrMatrix matrix)
    {
        var diagonal = new Lazy<NdArray>(() => graph.Literal(DiagonalOf(matrix), Kind.Real));
        return new(graph, matrix.Rows, matrix.Columns, b => Product(b, false, matrix.Rows), b => Product(b, true, matrix.Columns))
        {
            DiagonalRule = () => diagonal.Value,
        };

        NdArray Product(NdArray b, bool isTransposed, int height)
        {
            int[] shape = [height, b.Shape[1]];
            return new NdArray(
                graph, graph.Add(new SparseProduct(matrix, isTransposed, shape[1]), graph.Size(shape), b.Node), shape, Kind.Real);
        }
    }

    /// <summary>The square matrix with a vector on its diagonal.</summary>
    public static SparseOperator Diagonal(NdArray entries)
    {
        var column = entries.Shaped(entries.Length, 1).As(Kind.Real);
        return new(entries.Graph, entries.Length, entries.Length, b => column * b, b => column * b) { DiagonalRule = column.Flat };
    }

    /// <summary>Null unless an operand is sparse.</summary>
    public static Value? TryInfix(GraphBuilder graph, string symbol, Argument left, Argument right)
    {
        return (symbol, left.Value, right.Value) switch
        {
            (_, not SparseOperator, not SparseOperator) => null,
            ("@", SparseOperator a, SparseOperator b) => a.Times(b),
            ("+" or "-", SparseOperator a, SparseOperator b) => a.Plus(symbol == "+" ? b : b.Scaled(product => -product)),
            ("@", SparseOperator a, var b) => a.Times(b.ToArray(graph, right.Span)),
            ("@", var a, SparseOperator b) => b.Transposed.Times(a.ToArray(graph, left.Span).Transposed()).Transposed(),
            ("*" or "/", SparseOperator a, NdArray { Rank: 0 } number) =>
                a.Scaled(product => symbol == "*" ? product * number : product / number),
            ("*", NdArray { Rank: 0 } number, SparseOperator b) => b.Scaled(product => number * product),
            ("*", _, _) => throw graph.Error(
                "In SciPy, this '*' is a matrix product or an entrywise one, depending on the sparse type.",
                "Write A @ v, or A.multiply(v)."),
            _ => throw graph.Error($"'{symbol}' would make a sparse matrix dense.", Hint),
        };
    }

    public Value? Attribute(string name) => name switch
    {
        "T" => Transposed,
        "shape" => Members.ShapeOf(builder, [rows, columns]),
        "ndim" => builder.Scalar(2),
        _ => null,
    };

    public NdArray Times(NdArray b)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        builder.SpendSteps(1);
        if (b.Rank is not (1 or 2) || b.Shape[0] != columns)
        {
            throw Mismatch(b);
        }

        return b.Rank == 1 ? times(b.Shaped(columns, 1)).Flat() : times(b);
    }

    public NdArray MainDiagonal()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        builder.SpendSteps(1);
        return DiagonalRule?.Invoke().Flat()
            ?? throw builder.Error("The diagonal of a product of sparse matrices is not known.", "Pass the product as a parameter.");
    }

    public SparseOperator AsType(bool isMatrixType) =>
        new(builder, rows, columns, times, transposeTimes) { IsMatrixType = isMatrixType, DiagonalRule = DiagonalRule };

    public SparseOperator Times(SparseOperator b) => b.Rows == columns
        ? new(builder, rows, b.Columns, v => Times(b.Times(v)), v => b.Transposed.Times(Transposed.Times(v)))
        {
            IsMatrixType = IsMatrixType,
        }
        : throw Mismatch(b);

    public SparseOperator Plus(SparseOperator b) => (b.Rows, b.Columns) == (rows, columns)
        ? new(builder, rows, columns, v => Times(v) + b.Times(v), v => Transposed.Times(v) + b.Transposed.Times(v))
        {
            IsMatrixType = IsMatrixType,
            DiagonalRule = () => MainDiagonal() + b.MainDiagonal(),
        }
        : throw builder.Error($"There is no sum of {this} and {b}.", "Their shapes must be equal.");

    /// <summary>With each product multiplied by one number.</summary>
    public SparseOperator Scaled(Func<NdArray, NdArray> scale) =>
        new(builder, rows, columns, v => scale(Times(v)), v => scale(Transposed.Times(v)))
        {
            IsMatrixType = IsMatrixType,
            DiagonalRule = () => scale(MainDiagonal()),
        };

    public override NdArray ToArray(GraphBuilder graph, TextSpan span) =>
        throw graph.Error(span, "A sparse matrix is never made dense.", Hint);

    public override string ToString() => $"a sparse {rows}×{columns} matrix";

    private static double[] DiagonalOf(CsrMatrix matrix)
    {
        var diagonal = new double[Math.Min(matrix.Rows, matrix.Columns)];
        for (var row = 0; row < diagonal.Length; row++)
        {
            var place = matrix.ColumnIndices.AsSpan(matrix.RowStarts[row]..matrix.RowStarts[row + 1]).IndexOf(row);
            diagonal[row] = place < 0 ? 0 : matrix.Values[matrix.RowStarts[row] + place];
        }

        return diagonal;
    }

    private ExpressionException Mismatch(Value b) => builder.Error(
        $"A matrix product cannot multiply {this} by {b}.",
        "The last length on the left must equal the first on the right. A transpose is .T.");
}
