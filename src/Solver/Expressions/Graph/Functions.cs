using LpService.Solver.Numerics.Dense;
using LpService.Solver.Numerics.Intervals;
using LpService.Solver.Numerics.Special;
using MathNet.Numerics;
using static LpService.Solver.Expressions.Graph.ChainRules;
using R = LpService.Solver.Numerics.Intervals.IntervalRules;
using V = LpService.Solver.Numerics.Dense.VectorFunctions;

namespace LpService.Solver.Expressions.Graph;

// A slope may name a later row, since it is not called until the table is whole.
#pragma warning disable CS8602

/// <summary>
/// The table of primitives that work entry by entry: for each its name, its interval rule, its value, and its slope as more nodes.
/// In a slope, a and b are the arguments and y is the value.
/// </summary>
internal static class Functions
{
    // Predicted costs of an entry, in multiply-adds: a division, a vectorised exponential, and a call of the mathematical library.
    private const double DivisionCost = 2, VectorisedCost = 6, LibraryCost = 40;

    // An exact remainder is a long division, which can take microseconds when the exponents are far apart.
    private const double RemainderTerms = 50;

    public static readonly Entrywise Add = Arithmetic<V.Add>("add", R.Add, (_, da, db) => Plus(da, db)!);
    public static readonly Entrywise Subtract = Arithmetic<V.Subtract>("subtract", R.Subtract, (_, da, db) => Minus(da, db)!);
    public static readonly Entrywise Multiply = Arithmetic<V.Multiply>("multiply", R.Multiply, Slopes((_, b, _) => b, (a, _, _) => a));
    public static readonly Entrywise Square = Arithmetic<V.Square>("square", R.Square, Slope((a, _) => 2 * a));
    public static readonly Entrywise Divide =
        Arithmetic<V.Divide>("divide", R.Divide, Slopes((_, b, _) => 1 / b, (_, b, y) => -y / b)) with { EntryCost = DivisionCost };

    /// <summary>a·b, but 0 if either is, even beside infinity or NaN. Only derivatives use it, with the change as b.</summary>
    public static readonly Entrywise Scale = Arithmetic<V.Scale>("scale", null, Slopes((_, b, _) => b, (a, _, _) => a));

    public static readonly Entrywise Negate = Exact<V.Negate>("negative", R.Negate, (_, da, _) => -da!);
    public static readonly Entrywise Abs = Exact<V.Abs>("abs", R.Abs, (y, da, _) => Node.Where(Less.Of(y.Inputs[0], 0), -da!, da!));
    public static readonly Entrywise Maximum = Exact<V.Max>("maximum", R.Maximum, ActiveBranch((a, b) => LessOrEqual.Of(b, a)));
    public static readonly Entrywise Minimum = Exact<V.Min>("minimum", R.Minimum, ActiveBranch((a, b) => LessOrEqual.Of(a, b)));

    public static readonly Entrywise Less = Exact<V.Less>("less", R.Less, null);
    public static readonly Entrywise LessOrEqual = Exact<V.LessOrEqual>("less_equal", R.LessOrEqual, null);
    public static readonly Entrywise Equal = Exact<V.Equal>("equal", R.Equal, null);
    public static readonly Entrywise IsNaN = Jump("isnan", R.IsNaN, a => double.IsNaN(a) ? 1 : 0);
    public static readonly Entrywise Sign = Jump("sign", R.Sign, a => double.IsNaN(a) ? a : Math.Sign(a));
    public static readonly Entrywise Floor = Jump("floor", R.Floor, a => Math.Floor(a));
    public static readonly Entrywise Truncate = Jump("trunc", R.Truncate, a => Math.Truncate(a));

    /// <summary>To the nearest whole number, and to the even one on a tie.</summary>
    public static readonly Entrywise Round = Jump("rint", R.Round, a => Math.Round(a));

    /// <summary>
    /// Its argument, where the formula is the same for any finite number in its place: the shift that keeps softmax from overflowing.
    /// So it has no slope, and an interval interpreter may take any one number for it.
    /// </summary>
    public static readonly Entrywise FreeShift = Jump("shift", R.AnyNumber, a => a);

    public static readonly Entrywise FloorDivide = LongDivision("floor_divide", R.FloorDivide, ElementaryFunctions.FloorDivide, null);
    public static readonly Entrywise Remainder =
        LongDivision("remainder", R.Remainder, ElementaryFunctions.Remainder, Slopes((_, _, _) => 1, (a, b, _) => -FloorDivide.Of(a, b)));

    public static readonly Entrywise Sqrt = Vectorised<V.Sqrt>("sqrt", R.Sqrt, (_, y) => 0.5 / y);
    public static readonly Entrywise Exp = Vectorised<V.Exp>("exp", R.Exp, (_, y) => y);
    public static readonly Entrywise Log = Vectorised<V.Log>("log", R.Log, (a, _) => 1 / a);
    public static readonly Entrywise Cbrt = Smooth("cbrt", R.Cbrt, Math.Cbrt, (_, y) => 1 / (3 * Square.Of(y)));
    public static readonly Entrywise Expm1 = Smooth("expm1", R.Expm1, ElementaryFunctions.ExpMinusOne, (a, _) => Exp.Of(a));
    public static readonly Entrywise Log1p = Smooth("log1p", R.Log1p, ElementaryFunctions.LogOnePlus, (a, _) => 1 / (1 + a));
    public static readonly Entrywise Log2 = Smooth("log2", R.Log2, Math.Log2, (a, _) => 1 / (a * Log.Of(2)));
    public static readonly Entrywise Log10 = Smooth("log10", R.Log10, Math.Log10, (a, _) => 1 / (a * Log.Of(10)));
    public static readonly Entrywise Sin = Smooth("sin", R.Sin, a => Math.Sin(a), (a, _) => Cos.Of(a));
    public static readonly Entrywise Cos = Smooth("cos", R.Cos, a => Math.Cos(a), (a, _) => -Sin.Of(a));
    public static readonly Entrywise Tan = Smooth("tan", R.Tan, Math.Tan, (_, y) => 1 + Square.Of(y));
    public static readonly Entrywise Arcsin = Smooth("arcsin", R.Arcsin, Math.Asin, (a, _) => 1 / Sqrt.Of((1 - a) * (1 + a)));
    public static readonly Entrywise Arccos = Smooth("arccos", R.Arccos, Math.Acos, (a, _) => -1 / Sqrt.Of((1 - a) * (1 + a)));
    public static readonly Entrywise Arctan = Smooth("arctan", R.Arctan, Math.Atan, (a, _) => 1 / (1 + Square.Of(a)));
    public static readonly Entrywise Sinh = Smooth("sinh", R.Sinh, Math.Sinh, (a, _) => Cosh.Of(a));
    public static readonly Entrywise Cosh = Smooth("cosh", R.Cosh, Math.Cosh, (a, _) => Sinh.Of(a));

    // The vectorised tanh subtracts 1 from an exponential, which loses every digit near 0.
    public static readonly Entrywise Tanh = Smooth("tanh", R.Tanh, a => Math.Tanh(a), (a, _) => 1 / Square.Of(Cosh.Of(a)));
    public static readonly Entrywise Arcsinh = Smooth("arcsinh", R.Arcsinh, Math.Asinh, (a, _) => 1 / Hypot.Of(a, 1));
    public static readonly Entrywise Arccosh = Smooth("arccosh", R.Arccosh, Math.Acosh, (a, _) => 1 / Sqrt.Of((a - 1) * (a + 1)));
    public static readonly Entrywise Arctanh = Smooth("arctanh", R.Arctanh, Math.Atanh, (a, _) => 1 / ((1 - a) * (1 + a)));

    public static readonly Entrywise Erf = Smooth("erf", R.Erf, SpecialFunctions.Erf, (a, _) => ErfSlope(a));
    public static readonly Entrywise Erfc = Smooth("erfc", R.Erfc, SpecialFunctions.Erfc, (a, _) => -ErfSlope(a));
    public static readonly Entrywise Erfcx = Smooth("erfcx", R.Erfcx, ErrorFunctions.ScaledComplement, (a, y) => (2 * a * y) - ErfSlope(0));
    public static readonly Entrywise Erfinv = Smooth("erfinv", R.Erfinv, ErrorFunctions.Inverse, (_, y) => 1 / ErfSlope(y));
    public static readonly Entrywise Erfcinv = Smooth("erfcinv", R.Erfcinv, ErrorFunctions.InverseComplement, (_, y) => -1 / ErfSlope(y));
    public static readonly Entrywise LogNdtr =
        Smooth("log_ndtr", R.LogNdtr, ErrorFunctions.LogNormalCdf, (a, _) => ErfSlope(0) / Sqrt.Of(2) / Erfcx.Of(-a / Sqrt.Of(2)));

    public static readonly Entrywise Gamma = Smooth("gamma", R.Gamma, GammaFunctions.Gamma, (a, y) => y * Digamma.Of(a));
    public static readonly Entrywise Gammaln = Smooth("gammaln", R.Gammaln, GammaFunctions.LogGamma, (a, _) => Digamma.Of(a));
    public static readonly Entrywise Digamma = Smooth("digamma", R.Digamma, GammaFunctions.Digamma, (a, _) => Trigamma.Of(a));

    /// <summary>Only derivatives use it, and they are not differentiated again.</summary>
    public static readonly Entrywise Trigamma = Smooth("trigamma", null, GammaFunctions.Trigamma, (_, _) => double.NaN);

    public static readonly Entrywise Power =
        Smooth("power", R.Power, ElementaryFunctions.Power, PowerSlope, (a, _, y) => Scale.Of(y, Log.Of(a)), Exactness.OnWholeNumbers);

    public static readonly Entrywise Hypot =
        Smooth("hypot", R.Hypot, double.Hypot, (a, _, y) => Scale.Of(a, 1 / y), (_, b, y) => Scale.Of(b, 1 / y));

    public static readonly Entrywise Arctan2 =
        Smooth("arctan2", R.Arctan2, Math.Atan2, (a, b, _) => b / Square.Of(Hypot.Of(a, b)), (a, b, _) => -a / Square.Of(Hypot.Of(a, b)));

    public static readonly Entrywise LogAddExp = Smooth(
        "logaddexp", R.LogAddExp, ElementaryFunctions.LogAddExp, (a, b, _) => Logistic(a, b), (a, b, _) => Logistic(b, a));

    /// <summary>2/√π·exp(−a²). The true π is arccos(−1).</summary>
    private static Node ErfSlope(Node a) => 2 / Sqrt.Of(Arccos.Of(-1)) * Exp.Of(-Square.Of(a));

    private static Node Logistic(Node a, Node b) => 1 / (1 + Exp.Of(b - a));

    private static Node PowerSlope(Node a, Node b, Node y) => Scale.Of(b, Power.Of(a, OneLess(b)));

    /// <summary>A whole exponent stays a literal, so that it is known to allow a negative base.</summary>
    private static Node OneLess(Node b) =>
        b.Number is { } power && double.IsInteger(power) && Math.Abs(power) < int.MaxValue ? power - 1 : b - 1;

    private static Entrywise Arithmetic<T>(string name, IntervalRule? intervals, ChainRule rule)
        where T : struct, IVectorFunction => new(name, new VectorKernel<T>(), rule, intervals) { Exactness = Exactness.OnWholeNumbers };

    private static Entrywise Exact<T>(string name, IntervalRule intervals, ChainRule? rule)
        where T : struct, IVectorFunction => new(name, new VectorKernel<T>(), rule, intervals) { Exactness = Exactness.Always };

    private static Entrywise Vectorised<T>(string name, IntervalRule intervals, Func<Node, Node, Node> slope)
        where T : struct, IVectorFunction => new(name, new VectorKernel<T>(), Slope(slope), intervals) { EntryCost = VectorisedCost };

    private static Entrywise Jump(string name, IntervalRule intervals, Func<double, double> value) =>
        new(name, EntrywiseKernel.Of(value), null, intervals) { Exactness = Exactness.Always, EntryCost = VectorisedCost };

    private static Entrywise LongDivision(string name, IntervalRule intervals, Func<double, double, double> value, ChainRule? rule) =>
        new(name, EntrywiseKernel.Of(value), rule, intervals) { Exactness = Exactness.OnWholeNumbers, EntryTerms = RemainderTerms };

    private static Entrywise Smooth(string name, IntervalRule? intervals, Func<double, double> value, Func<Node, Node, Node> slope) =>
        new(name, EntrywiseKernel.Of(value), Slope(slope), intervals) { EntryCost = LibraryCost };

    private static Entrywise Smooth(
        string name,
        IntervalRule intervals,
        Func<double, double, double> value,
        Func<Node, Node, Node, Node> byA,
        Func<Node, Node, Node, Node> byB,
        Exactness exactness = Exactness.Rounded) =>
        new(name, EntrywiseKernel.Of(value), Slopes(byA, byB), intervals) { EntryCost = LibraryCost, Exactness = exactness };
}
