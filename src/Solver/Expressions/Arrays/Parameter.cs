using System.Numerics.Tensors;
using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Text;
using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver;

/// <summary>What the entries of a <see cref="Parameter"/> are, as NumPy's dtype would say.</summary>
public enum ParameterKind
{
    /// <summary>Floating-point numbers.</summary>
    Real,

    /// <summary>Integers. They act as such in text that has a <c>def</c>, and as real numbers in a plain formula.</summary>
    Whole,

    /// <summary>Conditions, given as 1 and 0. They can serve as a mask.</summary>
    Boolean,
}

/// <summary>A number, array or sparse matrix that an <see cref="Expression"/> uses by name. It keeps its own copy of the entries.</summary>
public sealed class Parameter
{
    private const int LongestSparseSide = 1 << 27;

    private Parameter(int[] shape, double[] entries, ParameterKind kind = ParameterKind.Real)
    {
        Shape = shape;
        Entries = entries;
        Kind = kind;
    }

    internal int[] Shape { get; }

    /// <summary>The entries of a dense parameter, row by row.</summary>
    internal double[] Entries { get; }

    internal ParameterKind Kind { get; }

    internal CsrMatrix? SparseEntries { get; private init; }

    /// <inheritdoc cref="Number"/>
    public static implicit operator Parameter(double value) => Number(value);

    /// <inheritdoc cref="Vector"/>
    public static implicit operator Parameter(double[] entries) => Vector(entries);

    /// <inheritdoc cref="Matrix"/>
    public static implicit operator Parameter(double[][] rows) => Matrix(rows);

    /// <summary>One number.</summary>
    /// <exception cref="ArgumentException">It is not finite.</exception>
    public static Parameter Number(double value) => new Parameter([], [value]).Finite();

    /// <summary>A vector.</summary>
    /// <exception cref="ArgumentException">It is empty, or an entry is not finite.</exception>
    public static Parameter Vector(double[] entries)
    {
        ArgumentNullException.ThrowIfNull(entries);
        return entries.Length > 0
            ? new Parameter([entries.Length], [.. entries]).Finite()
            : throw new ArgumentException("A vector needs at least one entry.");
    }

    /// <summary>A matrix, given by its rows.</summary>
    /// <exception cref="ArgumentException">It is empty, its rows differ in length, or an entry is not finite.</exception>
    public static Parameter Matrix(double[][] rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        if (rows is not [{ Length: > 0 and var columns }, ..])
        {
            throw new ArgumentException("A matrix needs at least one row and one column.");
        }

        if (Array.FindIndex(rows, row => row?.Length != columns) is >= 0 and var odd)
        {
            throw new ArgumentException(
                $"Rows must be equally long, but row 0 has {Phrase.Entries(columns)} and row {odd} has {rows[odd]?.Length ?? 0}.");
        }

        var entries = new double[checked(rows.Length * columns)];
        for (var row = 0; row < rows.Length; row++)
        {
            rows[row].CopyTo(entries, row * columns);
        }

        return new Parameter([rows.Length, columns], entries).Finite();
    }

    /// <summary>An array with any number of axes, given flat in row-major order. A real entry may be infinite.</summary>
    /// <exception cref="ArgumentException">It is empty, the entries do not fill the shape, or one is NaN or not of the kind.</exception>
    public static Parameter FromArray(ReadOnlySpan<double> entries, ReadOnlySpan<int> shape, ParameterKind kind = ParameterKind.Real)
    {
        var lengths = shape.ToArray();
        if (lengths.Length > Shapes.MostAxes || lengths.Any(length => length < 1))
        {
            throw new ArgumentException($"An array needs at least one entry along each axis, and at most {Shapes.MostAxes} axes.");
        }

        if (lengths.Aggregate(1.0, (product, length) => product * length) != entries.Length)
        {
            throw new ArgumentException($"{Phrase.Entries(entries.Length)} cannot fill {Shapes.Describe(lengths)}.");
        }

        var array = new Parameter(lengths, entries.ToArray(), kind);
        return kind switch
        {
            ParameterKind.Real => array.Requiring(entry => !double.IsNaN(entry), "a number"),
            ParameterKind.Whole => array.Requiring(double.IsInteger, "a whole number"),
            ParameterKind.Boolean => array.Requiring(entry => entry is 0 or 1, "1 or 0"),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
    }

    /// <summary>A sparse matrix, from the row, column and value of each entry. Repeats are summed. It is never made dense.</summary>
    /// <exception cref="ArgumentException">The lists differ in length, or an entry is outside the matrix or not finite.</exception>
    public static Parameter Sparse(int rows, int columns, ReadOnlySpan<int> row, ReadOnlySpan<int> column, ReadOnlySpan<double> data)
    {
        if (Math.Min(rows, columns) < 1 || Math.Max(rows, columns) > LongestSparseSide)
        {
            throw new ArgumentException($"A sparse matrix needs from 1 to {Phrase.Count(LongestSparseSide)} rows, and as many columns.");
        }

        if (row.Length != data.Length || column.Length != data.Length)
        {
            throw new ArgumentException(
                $"The rows, columns and values must be equally many, but there are {row.Length}, {column.Length} and {data.Length}.");
        }

        if (Math.Max(row.IndexOfAnyExceptInRange(0, rows - 1), column.IndexOfAnyExceptInRange(0, columns - 1)) is >= 0 and var outside)
        {
            throw new ArgumentException(
                $"Entry {outside} is at [{row[outside]}, {column[outside]}], outside {Shapes.Describe([rows, columns])}. "
                + "Indices start at 0.");
        }

        var matrix = CsrMatrix.FromTriplets(rows, columns, row, column, data);
        return matrix.Count == 0 || TensorPrimitives.IsFiniteAll<double>(matrix.Values.AsSpan(0, matrix.Count))
            ? new Parameter([rows, columns], []) { SparseEntries = matrix }
            : throw new ArgumentException("An entry of the sparse matrix is not a finite number.");
    }

    private Parameter Finite() => Requiring(double.IsFinite, "a finite number");

    private Parameter Requiring(Func<double, bool> isGood, string what)
    {
        var bad = Array.FindIndex(Entries, entry => !isGood(entry));
        if (bad < 0)
        {
            return this;
        }

        var place = Layout.RowMajor(Shape).Strides.Zip(Shape, (stride, length) => bad / stride % length);
        throw new ArgumentException($"{(Shape.Length == 0 ? "The value" : $"Entry [{string.Join(", ", place)}]")} is not {what}.");
    }
}
