using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;
using static LpService.Solver.Expressions.Graph.Functions;

namespace LpService.Solver.Expressions.Library;

/// <summary>NumPy's functions of each entry.</summary>
internal static class EntrywiseFunctions
{
    public static void AddTo(Catalog catalog)
    {
        AddPrimitives(catalog);
        AddOperators(catalog);
        catalog.AddUnary("abs absolute fabs", a => a.Abs());
        catalog.AddUnary("sign", a => a.Map(Sign, a.Kind));
        catalog.AddUnary("square", a => a.Map(Square, NdArray.Larger(a.Kind, Kind.Whole)));
        catalog.AddUnary("negative", a => (-a).WithoutNegativeZero());
        catalog.AddUnary("ceil", a => a.Ceiling());
        catalog.AddUnary("math.floor", a => a.Map(Floor).As(Kind.Whole));
        catalog.AddUnary("math.ceil", a => a.Ceiling().As(Kind.Whole));
        catalog.AddUnary("exp2", a => a.Graph.Scalar(2).Combine(Power, a, Kind.Real));
        catalog.AddUnary("reciprocal", a => (1 / a).As(a.Kind));
        catalog.AddUnary("deg2rad radians", a => a * a.Graph.Pi() / 180);
        catalog.AddUnary("rad2deg degrees", a => a * 180 / a.Graph.Pi());
        catalog.AddUnary(
            "sinc", a => a.EqualTo(a.Graph.Scalar(0)).Where(a.Graph.Scalar(1), (a * a.Graph.Pi()).Map(Sin) / (a * a.Graph.Pi())));
        catalog.AddUnary("relu", a => a.Maximum(a.Graph.Scalar(0)));
        catalog.AddUnary("real", a => a);
        catalog.AddUnary("conj conjugate", a => a.Copy());
        catalog.AddUnary("isnan", a => a.Map(IsNaN, Kind.Boolean));
        catalog.AddUnary("isinf", a => a.Abs().EqualTo(Infinity(a)));
        catalog.AddUnary("isposinf", a => a.EqualTo(Infinity(a)));
        catalog.AddUnary("isneginf", a => a.EqualTo(-Infinity(a)));
        catalog.AddUnary("isfinite", IsFinite);
        catalog.AddBinary("copysign", (a, b) => HasMinusSign(b).Where(-a.Abs(), a.Abs()).As(Kind.Real));
        catalog.AddBinary("fmod", (a, b) => a.Map(Sign, a.Kind) * Operators.Infix("%", a.Abs(), b.Abs()));
        catalog.Add("math.log", "a base?", Logarithm, isEntrywise: true);
        catalog.Add("array_equal", "a b", AreEqual);
        catalog.AddUnary("logical_not", a => a.As(Kind.Boolean).Not());
        catalog.AddBinary("logical_and", (a, b) => a.And(b));
        catalog.AddBinary("logical_or", (a, b) => a.Or(b));
        catalog.AddBinary("logical_xor", (a, b) => a.As(Kind.Boolean).EqualTo(b.As(Kind.Boolean)).Not());
        catalog.AddBinary("maximum", (a, b) => a.Maximum(b));
        catalog.AddBinary("minimum", (a, b) => a.Minimum(b));
        catalog.AddBinary("fmax", (a, b) => UnlessNaN(a, b).Maximum(UnlessNaN(b, a)));
        catalog.AddBinary("fmin", (a, b) => UnlessNaN(a, b).Minimum(UnlessNaN(b, a)));
        catalog.AddBinary("heaviside", (a, b) => a.EqualTo(a.Graph.Scalar(0)).Where(b, a.Map(Sign).Maximum(a.Graph.Scalar(0))));
        catalog.Add("round around", "a decimals?", call => Rounded(call["a"], call.Integer("decimals")), isEntrywise: true);
        catalog.Add("clip", "a a_min|min? a_max|max?", Clip, isEntrywise: true);
        catalog.Add("nan_to_num", "a * nan? posinf? neginf?", WithoutNonFinite, isEntrywise: true);
        catalog.Add("isclose", "a b rtol? atol?", AreClose, isEntrywise: true);
        catalog.Add("allclose", "a b rtol? atol?", call => AreClose(call).Not().Flat().Reduced(Reduction.Max, [0]).Not());
    }

    public static NdArray IsFinite(NdArray a) => a.Abs().Below(Infinity(a));

    public static NdArray Rounded(NdArray a, int decimals)
    {
        var unit = a.Graph.Scalar(10).Combine(Power, a.Graph.Scalar(Math.Abs(decimals)), Kind.Real);
        return decimals switch
        {
            >= 0 when a.Kind != Kind.Real => a.Copy(),
            0 => a.Map(Round),
            > 0 => (a * unit).Map(Round) / unit,
            _ => ((a / unit).Map(Round) * unit).As(a.Kind),
        };
    }

    private static void AddPrimitives(Catalog catalog)
    {
        foreach (var function in new[] { Sqrt, Cbrt, Exp, Expm1, Log, Log1p, Log2, Log10, Sin, Cos, Tan, Sinh, Cosh, Tanh, Floor, Round })
        {
            catalog.AddUnary(function.Name, a => a.Map(function));
        }

        // The math module writes asin for arcsin.
        foreach (var function in new[] { Arcsin, Arccos, Arctan, Arcsinh, Arccosh, Arctanh })
        {
            catalog.AddUnary($"{function.Name} a{function.Name[3..]}", a => a.Map(function));
        }

        catalog.AddUnary("trunc fix", a => a.Map(Truncate));
        catalog.AddBinary("arctan2 atan2", (a, b) => a.Combine(Arctan2, b, Kind.Real));
        catalog.AddBinary("hypot", (a, b) => a.Combine(Hypot, b, Kind.Real));
        catalog.AddBinary("logaddexp", (a, b) => a.Combine(LogAddExp, b, Kind.Real));
        catalog.AddBinary("float_power math.pow", (a, b) => a.Combine(Power, b, Kind.Real));
    }

    private static void AddOperators(Catalog catalog)
    {
        (string Paths, string Symbol)[] operators =
        [
            ("add", "+"), ("subtract", "-"), ("multiply", "*"), ("divide true_divide", "/"), ("floor_divide", "//"), ("power pow", "**"),
            ("mod numpy.remainder", "%"), ("less", "<"), ("less_equal", "<="), ("greater", ">"), ("greater_equal", ">="), ("equal", "=="),
            ("not_equal", "!="),
        ];
        foreach (var (paths, symbol) in operators)
        {
            catalog.AddBinary(paths, (a, b) => Operators.Infix(symbol, a, b));
        }

        foreach (var name in new[] { "add", "subtract", "multiply", "divide", "power", "maximum", "minimum", "equal", "less", "greater" })
        {
            catalog.Add($"{name}.outer", "a b", call => catalog[name].Invoke(
                call.Graph,
                [
                    new(call["a"].Shaped([.. call["a"].Shape, .. Shapes.Ones(call["b"].Rank)]), call.SpanOf("a")),
                    new(call["b"], call.SpanOf("b"))]));
        }
    }

    private static NdArray Infinity(NdArray a) => a.Graph.Scalar(double.PositiveInfinity);

    private static NdArray UnlessNaN(NdArray a, NdArray other) => a.Map(IsNaN, Kind.Boolean).Where(other, a);

    private static NdArray Logarithm(Call call) => call.Has("base") ? call["a"].Map(Log) / call["base"].Map(Log) : call["a"].Map(Log);

    // The sign of a zero shows in its reciprocal.
    private static NdArray HasMinusSign(NdArray a) => a.EqualTo(a.Graph.Scalar(0)).Where(1 / a, a).Below(a.Graph.Scalar(0));

    private static NdArray AreEqual(Call call) => Shapes.AreEqual(call["a"].Shape, call["b"].Shape)
        ? call["a"].EqualTo(call["b"]).Not().Flat().Reduced(Reduction.Max, [0]).Not()
        : call.Graph.Truth(false);

    private static NdArray Clip(Call call)
    {
        if (!call.Has("a_min") && !call.Has("a_max"))
        {
            throw call.Graph.Error("clip needs a bound.", "Write clip(a, lower, upper), with None for a side that is open.");
        }

        var raised = call.Has("a_min") ? call["a"].Maximum(call["a_min"]) : call["a"];
        return call.Has("a_max") ? raised.Minimum(call["a_max"]) : raised;
    }

    private static NdArray WithoutNonFinite(Call call)
    {
        var a = call["a"];
        var lowest = a.EqualTo(-Infinity(a)).Where(call.ArrayOr("neginf", double.MinValue), UnlessNaN(a, call.ArrayOr("nan", 0)));
        return a.EqualTo(Infinity(a)).Where(call.ArrayOr("posinf", double.MaxValue), lowest).As(a.Kind);
    }

    private static NdArray AreClose(Call call)
    {
        var (a, b) = (call["a"], call["b"]);
        var allowed = call.ArrayOr("atol", 1e-8) + (call.ArrayOr("rtol", 1e-5) * b.Abs());
        return (a - b).Abs().AtMost(allowed).And(IsFinite(b)).Or(a.EqualTo(b));
    }
}
