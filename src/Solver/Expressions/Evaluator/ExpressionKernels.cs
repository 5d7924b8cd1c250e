using System.Collections.Concurrent;
using System.Numerics.Tensors;
using MathNet.Numerics;

namespace LpService.Solver.Expressions.Evaluator;

internal delegate void RowKernel(ReadOnlySpan<double> row, Span<double> output);

/// <summary>A function of one number, with a vectorised form if an accurate one exists.</summary>
internal sealed record UnaryKernel(Func<double, double> Single, RowKernel? Bulk = null);

/// <summary>A function of two numbers, with vectorised forms if accurate ones exist.</summary>
internal sealed record BinaryKernel(Func<double, double, double> Single, BulkKernels? Bulk = null);

internal sealed record BulkKernels(
    Action<ReadOnlySpan<double>, ReadOnlySpan<double>, Span<double>> RowWithRow,
    Action<ReadOnlySpan<double>, double, Span<double>> RowWithNumber,
    Action<double, ReadOnlySpan<double>, Span<double>> NumberWithRow);

/// <summary>The operators and functions that work entry by entry. A condition is 1 or 0.</summary>
internal static class ExpressionKernels
{
    /// <summary>Below this length a plain loop is quicker than a call to a vector kernel.</summary>
    public const int ShortestBulk = 8;

    private static readonly ConcurrentDictionary<string, BinaryKernel> BinaryKernels = [];

    /// <summary>The kernel for a prefix operator or a function's name.</summary>
    public static UnaryKernel Unary(string name) => name switch
    {
        "-" => new(a => -a, TensorPrimitives.Negate),
        "~" => new(a => a == 0 ? 1 : 0),
        "abs" => new(a => Math.Abs(a), TensorPrimitives.Abs),
        "square" => new(a => a * a, (a, output) => TensorPrimitives.Multiply(a, a, output)),
        "sqrt" => new(a => Math.Sqrt(a), TensorPrimitives.Sqrt),
        "exp" => new(a => Math.Exp(a), TensorPrimitives.Exp),
        "expm1" => new(ScalarFunctions.ExpMinusOne),
        "log" => new(a => Math.Log(a), TensorPrimitives.Log),
        "log1p" => new(ScalarFunctions.LogOnePlus),
        "log2" => new(Math.Log2),
        "log10" => new(Math.Log10),
        "sin" => new(a => Math.Sin(a)),
        "cos" => new(a => Math.Cos(a)),
        "tan" => new(Math.Tan),
        "arcsin" => new(Math.Asin),
        "arccos" => new(Math.Acos),
        "arctan" => new(Math.Atan),
        "sinh" => new(Math.Sinh),
        "cosh" => new(Math.Cosh),
        "arcsinh" => new(Math.Asinh),
        "arccosh" => new(Math.Acosh),
        "arctanh" => new(Math.Atanh),
        "cbrt" => new(Math.Cbrt),
        "exp2" => new(double.Exp2),

        // The vectorised tanh subtracts 1 from an exponential, which loses every digit near 0.
        "tanh" => new(a => Math.Tanh(a)),
        "erf" => new(SpecialFunctions.Erf),
        "sign" => new(a => a > 0 ? 1 : a < 0 ? -1 : a == 0 ? 0 : a),
        "floor" => new(Math.Floor),
        "ceil" => new(Math.Ceiling),
        "round" => new(Math.Round),
        "trunc" => new(Math.Truncate),
        "sigmoid" => new(a => 1 / (1 + Math.Exp(-a))),
        "relu" => new(a => Math.Max(a, 0), (a, output) => TensorPrimitives.Max(a, 0, output)),
        "softplus" => new(a => ScalarFunctions.LogAddExp(a, 0)),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };

    /// <summary>The kernel for a fixed exponent that is quicker than a general power, or null.</summary>
    public static UnaryKernel? Power(double exponent) => exponent switch
    {
        0.5 => Unary("sqrt"),
        2 => Unary("square"),
        3 => new(a => a * a * a),
        4 => new(a => a * a * (a * a)),
        _ => null,
    };

    /// <summary>The kernel for an infix operator or a function's name.</summary>
    public static BinaryKernel Binary(string name) => BinaryKernels.GetOrAdd(name, MakeBinary);

    private static BinaryKernel MakeBinary(string name) => name switch
    {
        "+" => new((a, b) => a + b, Symmetric(TensorPrimitives.Add, TensorPrimitives.Add)),
        "-" => new((a, b) => a - b, new(TensorPrimitives.Subtract, TensorPrimitives.Subtract, TensorPrimitives.Subtract)),
        "*" or "&" => new((a, b) => a * b, Symmetric(TensorPrimitives.Multiply, TensorPrimitives.Multiply)),
        "/" => new((a, b) => a / b, new(TensorPrimitives.Divide, TensorPrimitives.Divide, TensorPrimitives.Divide)),
        "maximum" or "|" => new((a, b) => Math.Max(a, b), Symmetric(TensorPrimitives.Max, TensorPrimitives.Max)),
        "minimum" => new((a, b) => Math.Min(a, b), Symmetric(TensorPrimitives.Min, TensorPrimitives.Min)),
        "**" => new(Math.Pow),
        "%" => new(ScalarFunctions.Remainder),
        "//" => new(ScalarFunctions.FloorDivide),
        "<" => new((a, b) => a < b ? 1 : 0),
        "<=" => new((a, b) => a <= b ? 1 : 0),
        ">" => new((a, b) => a > b ? 1 : 0),
        ">=" => new((a, b) => a >= b ? 1 : 0),
        "==" => new((a, b) => a == b ? 1 : 0),
        "!=" => new((a, b) => a != b ? 1 : 0),
        "arctan2" => new(Math.Atan2),
        "hypot" => new(double.Hypot),
        "logaddexp" => new(ScalarFunctions.LogAddExp),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };

    private static BulkKernels Symmetric(
        Action<ReadOnlySpan<double>, ReadOnlySpan<double>, Span<double>> rowWithRow,
        Action<ReadOnlySpan<double>, double, Span<double>> rowWithNumber) =>
        new(rowWithRow, rowWithNumber, (number, row, output) => rowWithNumber(row, number, output));
}
