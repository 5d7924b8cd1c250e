using LpService.Solver.Expressions.Evaluator;
using LpService.Solver.Expressions.Syntax;

namespace LpService.Solver.Expressions.Shapes;

/// <summary>The shapes and meanings of operators, and of the functions that broadcast as they do.</summary>
internal static class OperatorRules
{
    public const string ProductHint = "A matrix product is @; * multiplies entry by entry.";

    // An exact remainder is a long division, which can take microseconds when the exponents are far apart.
    private const double RemainderCost = 50;

    public static Operand Prefix(this ExpressionGraph graph, string symbol, Operand operand, TextSpan span) => symbol switch
    {
        "+" => operand,
        "-" => graph.Unary(ExpressionKernels.Unary("-"), operand, span),
        _ when operand.IsCondition => graph.Unary(ExpressionKernels.Unary("~"), operand, span) with { IsCondition = true },
        _ => throw graph.Error(span, $"'{symbol}' needs the result of a comparison.", "Put the comparison in brackets: ~(x > 0)."),
    };

    /// <summary>left ∘ right, where the operator stands at <paramref name="at"/> and the whole at <paramref name="span"/>.</summary>
    public static Operand Infix(this ExpressionGraph graph, string symbol, Operand left, Operand right, TextSpan span, TextSpan at)
    {
        var conditions = left.IsCondition && right.IsCondition;
        switch (symbol)
        {
            case "@":
                return graph.Product(left, right, span, at);
            case "&" or "|" or "and" or "or" when !conditions:
                throw graph.Error(
                    at, $"'{symbol}' needs the result of a comparison on each side.", $"Put each in brackets: (x > 0) {symbol} (x < 1).");
            case "**" when right is { Shape.Rank: 0, Source.IsKnown: true } && ExpressionKernels.Power(right.Source.Output[0]) is { } power:
                return graph.Unary(power, left, span);
            case "*" when left.Shape.Rank + right.Shape.Rank >= 3:
                graph.EntrywiseMatrixProduct = at;
                break;
        }

        // NumPy keeps a sum of two conditions a condition, so True + True is True.
        var name = symbol switch { "and" => "&", "or" => "|", "+" when conditions => "|", _ => symbol };
        var shape = graph.Broadcast(symbol, left.Shape, right.Shape, at);
        var terms = name is "%" or "//" ? RemainderCost * shape.Rows * shape.Columns : 0;
        var result = graph.Add(new BinaryInstruction(ExpressionKernels.Binary(name), shape, left, right), shape, span, terms);
        var staysCondition = conditions && name is "&" or "|" or "*" or "minimum" or "maximum";
        return result with { IsCondition = staysCondition || FormulaParser.IsComparison(name) };
    }

    public static Operand Unary(this ExpressionGraph graph, UnaryKernel kernel, Operand operand, TextSpan span) =>
        graph.Add(new UnaryInstruction(kernel, operand), operand.Shape, span);

    public static Operand Where(this ExpressionGraph graph, Operand condition, Operand whenTrue, Operand whenFalse, TextSpan span)
    {
        var shape = graph.Broadcast("where", condition.Shape, graph.Broadcast("where", whenTrue.Shape, whenFalse.Shape, span), span);
        var result = graph.Add(new ChoiceInstruction(shape, condition, whenTrue, whenFalse), shape, span);
        return result with { IsCondition = whenTrue.IsCondition && whenFalse.IsCondition };
    }

    private static Operand Product(this ExpressionGraph graph, Operand left, Operand right, TextSpan span, TextSpan at)
    {
        var (a, b) = (left.Shape, right.Shape);
        if (a.Rank == 0 || b.Rank == 0)
        {
            throw graph.Error(at, $"A matrix product cannot multiply {a} by {b}.", "Multiply by a number with *.");
        }

        if (a.Columns != b.Leading)
        {
            var transposeFits = (a.Rank == 2 && a.Rows == b.Leading) || (b.Rank == 2 && a.Columns == b.Columns);
            var hint = transposeFits ? "Transpose the matrix with .T." : "The last length on the left must equal the first on the right.";
            throw graph.Error(at, $"A matrix product cannot multiply {a} by {b}.", hint);
        }

        var (rows, columns) = (a.Rows, b.Rank == 2 ? b.Columns : 1);
        var shape = (a.Rank, b.Rank) switch
        {
            (2, 2) => ArrayShape.Matrix(rows, columns),
            (1, 1) => ArrayShape.Number,
            _ => ArrayShape.Vector(rows * columns),
        };
        var instruction = new MatrixProduct(shape, left.Source, right.Source, rows, a.Columns, columns);
        var product = graph.Add(instruction, shape, span, terms: (double)rows * a.Columns * Math.Max(1, columns));
        return left.IsCondition && right.IsCondition ? graph.Infix(">", product, graph.Number(0, span), span, at) : product;
    }

    private static ArrayShape Broadcast(this ExpressionGraph graph, string symbol, ArrayShape left, ArrayShape right, TextSpan at)
    {
        if (left.BroadcastWith(right) is { } shape)
        {
            return shape;
        }

        var hasMatrix = Math.Max(left.Rank, right.Rank) == 2;
        throw graph.Error(
            at,
            $"'{symbol}' cannot combine {left} with {right}.",
            !hasMatrix ? "The lengths must be equal, or one of them 1."
            : graph.EntrywiseMatrixProduct is not null ? ProductHint
            : "A vector is matched with each row of a matrix. To match it with each column, write v[:, None].");
    }
}
