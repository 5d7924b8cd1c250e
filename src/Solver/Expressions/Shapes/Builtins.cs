using System.Numerics.Tensors;
using LpService.Solver.Expressions.Evaluator;

namespace LpService.Solver.Expressions.Shapes;

/// <summary>A built-in function: the names of its arguments, how many are required, and the rule that compiles a call.</summary>
internal sealed record Builtin(string[] Slots, int Required, Func<FunctionCall, Operand> Rule, string? Example = null)
{
    public int SlotOf(string keyword) =>
        Array.IndexOf(Slots, keyword switch { "ord" => "p", "min" => "a_min", "max" => "a_max", _ => keyword });

    public string Usage(string name) =>
        $"Write {name}({Example ?? string.Join(", ", Slots.Select((slot, i) => i < Required ? slot : $"{slot}=..."))}).";
}

/// <summary>The functions and constants of the language.</summary>
internal static class Builtins
{
    private const string UnaryNames = "abs square sqrt exp expm1 log log1p log2 log10 sin cos tan arcsin arccos arctan sinh cosh tanh erf "
        + "arcsinh arccosh arctanh cbrt exp2 round trunc sign floor ceil sigmoid relu softplus";

    public static IReadOnlyDictionary<string, double> Constants { get; } = new Dictionary<string, double>
    {
        ["pi"] = Math.PI,
        ["π"] = Math.PI,
        ["e"] = Math.E,
        ["inf"] = double.PositiveInfinity,
        ["nan"] = double.NaN,
    };

    public static IReadOnlyDictionary<string, Builtin> Functions { get; } = ListFunctions();

    private static Dictionary<string, Builtin> ListFunctions()
    {
        var functions = new Dictionary<string, Builtin>
        {
            ["minimum"] = Pairwise("minimum"),
            ["maximum"] = Pairwise("maximum"),
            ["arctan2"] = Pairwise("arctan2"),
            ["logaddexp"] = Pairwise("logaddexp"),
            ["hypot"] = Pairwise("hypot"),
            ["power"] = Pairwise("**"),
            ["clip"] = new(["a", "a_min", "a_max"], 1, Clip),
            ["where"] = new(["condition", "a", "b"], 3, call => call.Graph.Where(call[0], call[1], call[2], call.Span)),
            ["dot"] = new(["a", "b"], 2, call => call.Apply(call[0].Shape.Rank * call[1].Shape.Rank == 0 ? "*" : "@", call[0], call[1])),
            ["outer"] = new(["a", "b"], 2, Outer),
            ["roll"] = new(["a", "shift", "axis"], 2, IndexRules.Roll),
            ["arange"] = new(["start", "stop", "step"], 1, ArrayRules.Range, "stop) or arange(start, stop, step"),
            ["ones"] = new(["shape"], 1, call => ArrayRules.Filled(call, 1), "n) or ones((rows, columns)"),
            ["zeros"] = new(["shape"], 1, call => ArrayRules.Filled(call, 0), "n) or zeros((rows, columns)"),
            ["ones_like"] = new(["a"], 1, call => call.Graph.Filled(call[0].Shape, 1, call.Span)),
            ["zeros_like"] = new(["a"], 1, call => call.Graph.Filled(call[0].Shape, 0, call.Span)),
            ["array"] = new(["object"], 1, call => call[0], "[a, b]"),
            ["reshape"] = new(["a", "shape"], 2, ArrayRules.Reshape, "a, (rows, columns)"),
            ["ravel"] = new(["a"], 1, call => call[0].Flat),
            ["len"] = new(["a"], 1, ArrayRules.Length),
            ["concatenate"] = new(["parts", "axis"], 1, ArrayRules.Concatenate, "(a, b)"),
            ["norm"] = new(["v", "p", "axis"], 1, AxisRules.Norm),
            ["sum"] = AlongAxis(call => AxisRules.Reduce(call, RowFunctions.Sum)),
            ["prod"] = AlongAxis(call => AxisRules.Reduce(call, RowFunctions.Product)),
            ["mean"] = AlongAxis(call => AxisRules.Reduce(call, row => RowFunctions.Sum(row) / row.Length, allowsEmpty: false)),
            ["min"] = AlongAxis(call => Extreme(call, TensorPrimitives.Min)),
            ["max"] = AlongAxis(call => Extreme(call, TensorPrimitives.Max)),
            ["logsumexp"] = AlongAxis(call => AxisRules.Reduce(call, RowFunctions.LogSumExp, allowsEmpty: false)),
            ["cumsum"] = AlongAxis(call => AxisRules.Transform(call, RowFunctions.CumulativeSum)),
            ["softmax"] = AlongAxis(call =>
                AxisRules.Transform(call, RowFunctions.Softmax, allowsEmpty: false) with { Shape = call[0].Shape }),
        };
        foreach (var name in UnaryNames.Split(' '))
        {
            functions[name] = new(["a"], 1, call => Unary(call, name));
        }

        (functions["asarray"], functions["expit"]) = (functions["array"], functions["sigmoid"]);
        return functions;
    }

    private static Builtin Pairwise(string symbol) => new(["a", "b"], 2, call => call.Apply(symbol, call[0], call[1]));

    private static Builtin AlongAxis(Func<FunctionCall, Operand> rule) => new(["a", "axis"], 1, rule);

    private static Operand Unary(FunctionCall call, string name) =>
        name == "abs" && call[0].IsCondition ? call[0] : call.Graph.Unary(ExpressionKernels.Unary(name), call[0], call.Span);

    private static Operand Extreme(FunctionCall call, Func<ReadOnlySpan<double>, double> function) =>
        AxisRules.Reduce(call, function, allowsEmpty: false) with { IsCondition = call[0].IsCondition };

    private static Operand Clip(FunctionCall call)
    {
        if (!call.Has(1) && !call.Has(2))
        {
            throw call.Graph.Error(call.Span, "clip needs a bound.", "Write clip(a, lower, upper), with None for a side that is open.");
        }

        var raised = call.Has(1) ? call.Apply("maximum", call[0], call[1]) : call[0];
        return call.Has(2) ? call.Apply("minimum", raised, call[2]) : raised;
    }

    private static Operand Outer(FunctionCall call)
    {
        var earlierProduct = call.Graph.EntrywiseMatrixProduct;
        var outer = call.Apply("*", call[0] with { Shape = ArrayShape.Matrix(call[0].Shape.Length, 1) }, call[1].Flat);
        call.Graph.EntrywiseMatrixProduct = earlierProduct;
        return outer;
    }
}
