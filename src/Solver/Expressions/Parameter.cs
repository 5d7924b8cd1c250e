using LpService.Solver.Expressions.Shapes;
using LpService.Solver.Expressions.Syntax;

namespace LpService.Solver;

/// <summary>A number, vector or matrix that an <see cref="Expression"/> uses by name. It keeps its own copy of the entries.</summary>
public sealed class Parameter
{
    private Parameter(ArrayShape shape, double[] entries)
    {
        var bad = Array.FindIndex(entries, entry => !double.IsFinite(entry));
        if (bad >= 0)
        {
            var place = shape.Rank == 2 ? $"{bad / shape.Columns}, {bad % shape.Columns}" : $"{bad}";
            throw new ArgumentException($"{(shape.Rank == 0 ? "The value" : $"Entry [{place}]")} is not a finite number.");
        }

        (Shape, Entries) = (shape, entries);
    }

    internal ArrayShape Shape { get; }

    /// <summary>The entries, row by row.</summary>
    internal double[] Entries { get; }

    /// <inheritdoc cref="Number"/>
    public static implicit operator Parameter(double value) => Number(value);

    /// <inheritdoc cref="Vector"/>
    public static implicit operator Parameter(double[] entries) => Vector(entries);

    /// <inheritdoc cref="Matrix"/>
    public static implicit operator Parameter(double[][] rows) => Matrix(rows);

    /// <summary>One number.</summary>
    /// <exception cref="ArgumentException">It is not finite.</exception>
    public static Parameter Number(double value) => new(ArrayShape.Number, [value]);

    /// <summary>A vector.</summary>
    /// <exception cref="ArgumentException">It is empty, or an entry is not finite.</exception>
    public static Parameter Vector(double[] entries)
    {
        ArgumentNullException.ThrowIfNull(entries);
        return entries.Length > 0
            ? new(ArrayShape.Vector(entries.Length), [.. entries])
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

        return new(ArrayShape.Matrix(rows.Length, columns), entries);
    }
}
