using LpService.Solver.Expressions.Evaluator;
using LpService.Solver.Expressions.Syntax;

namespace LpService.Solver.Expressions.Shapes;

/// <summary>The shape of a number, a vector or a matrix. A vector counts as one row, which is how NumPy broadcasts it.</summary>
internal readonly record struct ArrayShape(int Rank, int Rows, int Columns)
{
    public static ArrayShape Number => new(0, 1, 1);

    /// <summary>The number of entries, once the shape is known to be within the limits.</summary>
    public int Length => Rows * Columns;

    /// <summary>The length of the first axis.</summary>
    public int Leading => Rank == 2 ? Rows : Columns;

    public static ArrayShape Vector(int length) => new(1, 1, length);

    public static ArrayShape Matrix(int rows, int columns) => new(2, rows, columns);

    /// <summary>The shape with these lengths, of which there are at most two.</summary>
    public static ArrayShape Of(IReadOnlyList<int> lengths) =>
        lengths switch { [] => Number, [var length] => Vector(length), _ => Matrix(lengths[0], lengths[1]) };

    /// <summary>The shape that both stretch to, or null if there is none.</summary>
    public ArrayShape? BroadcastWith(ArrayShape other) =>
        (Stretch(Rows, other.Rows), Stretch(Columns, other.Columns)) is ( >= 0 and var rows, >= 0 and var columns)
            ? new ArrayShape(Math.Max(Rank, other.Rank), rows, columns)
            : null;

    public override string ToString() =>
        Rank switch { 0 => "a number", 1 => $"a vector of {Phrase.Entries(Columns)}", _ => $"a {Rows}×{Columns} matrix" };

    private static int Stretch(int a, int b) => a == 1 ? b : b == 1 || a == b ? a : -1;
}

/// <summary>A value while compiling: the instruction that yields its entries, and how they are to be read.</summary>
internal readonly record struct Operand(Instruction Source, ArrayShape Shape, bool IsCondition = false)
{
    public Operand Flat => this with { Shape = ArrayShape.Vector(Shape.Length) };
}
