using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Library;

/// <summary>The operators of the language, with NumPy's rules for integers and conditions.</summary>
internal static class Operators
{
    public static Value Prefix(GraphBuilder graph, string symbol, Argument operand)
    {
        if (operand.Value is SparseOperator sparse && symbol is "-" or "+")
        {
            return sparse.Scaled(a => Prefix(symbol, a));
        }

        return MaskedArray.TryLift([operand], arrays => Prefix(symbol, arrays[0]))
            ?? (Value)Prefix(symbol, operand.Value.ToArray(graph, operand.Span));
    }

    public static Value Infix(GraphBuilder graph, string symbol, Argument left, Argument right)
    {
        if (left.Value is NdArray a && right.Value is NdArray b && symbol is not ("is" or "is not" or "in" or "not in"))
        {
            var result = Infix(symbol, a, b);
            var isRowMajor = (a.IsRowMajor && b.IsRowMajor) || (symbol == "@" && Math.Max(a.Rank, b.Rank) == 2);
            return isRowMajor ? result.InRowMajorOrder() : result;
        }

        return PythonOperators.TryInfix(graph, symbol, left, right)
            ?? SparseOperator.TryInfix(graph, symbol, left, right)
            ?? OfMasked(symbol, left, right)
            ?? (Value)Infix(symbol, left.Value.ToArray(graph, left.Span), right.Value.ToArray(graph, right.Span));
    }

    public static NdArray Infix(string symbol, NdArray a, NdArray b)
    {
        var graph = a.Graph;
        var areConditions = a.Kind == Kind.Boolean && b.Kind == Kind.Boolean;
        if (symbol == "+" && areConditions && graph.IsPython && a is { Rank: 0, IsConstant: true } && b is { Rank: 0, IsConstant: true })
        {
            throw graph.Error(
                "Python counts two conditions that are added, but NumPy takes their 'or'.", "Write int(a) + int(b), or a | b.");
        }

        if (symbol == "*" && Math.Min(a.Rank, b.Rank) > 0 && Math.Max(a.Rank, b.Rank) == 2)
        {
            graph.EntrywiseMatrixProduct = graph.Fault;
        }

        return symbol switch
        {
            // NumPy keeps a sum of two conditions a condition, so True + True is True.
            "|" or "or" or "+" when areConditions => a.Maximum(b),
            "&" or "and" or "*" when areConditions => a.Minimum(b),
            "+" => a + b,
            "-" => a - b,
            "*" => (a * b).WithoutNegativeZero(),
            "/" => a / b,
            "//" => Divided(Functions.FloorDivide, a, b),
            "%" => Divided(Functions.Remainder, a, b),
            "**" => Power(a, b),
            "@" => a.MatMul(b),
            "<" => a.Below(b),
            "<=" => a.AtMost(b),
            ">" => b.Below(a),
            ">=" => b.AtMost(a),
            "==" => a.EqualTo(b),
            "!=" => a.EqualTo(b).Not(),
            _ => throw graph.Error(
                $"'{symbol}' needs the result of a comparison on each side.", $"Put each in brackets: (x > 0) {symbol} (x < 1)."),
        };
    }

    /// <summary>Writes a result into an array, as += and out= do. NumPy refuses to round there.</summary>
    public static NdArray Overwrite(NdArray target, NdArray result)
    {
        if (target.Rank == 0 || result.Rank > target.Rank)
        {
            throw target.Graph.Error($"There is no room for {result} in {target}.", "Assign the result to a name: y = y + ...");
        }

        CheckHolds(target, result);
        target.Assign(result);
        return target;
    }

    public static void CheckHolds(NdArray target, NdArray result)
    {
        if (result.Kind > target.Kind)
        {
            throw target.Graph.Error(
                $"An array of {(target.Kind == Kind.Whole ? "integers" : "conditions")} cannot hold this result.",
                "Make it real first, with .astype(float) or dtype=float.");
        }
    }

    private static Value? OfMasked(string symbol, Argument left, Argument right) => symbol == "@"
        ? MaskedArray.TryDot(left.Value, right.Value)
        : MaskedArray.TryLift([left, right], arrays => Infix(symbol, arrays[0], arrays[1]));

    private static NdArray Prefix(string symbol, NdArray a) => symbol switch
    {
        "+" => a.Copy(),
        "-" => (-a).WithoutNegativeZero(),
        _ when a.Kind == Kind.Boolean => a.Not(),
        "not" when a.Rank == 0 => a.As(Kind.Boolean).Not(),
        _ => throw a.Graph.Error($"'{symbol}' needs the result of a comparison.", "Put the comparison in brackets: ~(x > 0)."),
    };

    // NumPy gives 0 where an array of integers is divided by 0.
    private static NdArray Divided(Entrywise division, NdArray a, NdArray b)
    {
        var result = a.Combine(division, b, Kind.Whole).WithoutNegativeZero();
        var zero = a.Graph.Scalar(0);
        return result is { Kind: Kind.Whole, Rank: > 0 } ? b.EqualTo(zero).Where(zero, result) : result;
    }

    private static NdArray Power(NdArray a, NdArray b) => (b.Rank == 0 ? b.Node.Number : null) switch
    {
        2 => a.Map(Functions.Square, NdArray.Larger(Kind.Whole, NdArray.Larger(a.Kind, b.Kind))),
        0.5 => a.Map(Functions.Sqrt),
        var exponent => a.Combine(Functions.Power, b, exponent < 0 ? Kind.Real : Kind.Whole),
    };
}
