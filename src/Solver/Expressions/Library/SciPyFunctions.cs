using LpService.Solver.Expressions.Arrays;
using static LpService.Solver.Expressions.Graph.Functions;

namespace LpService.Solver.Expressions.Library;

/// <summary>The parts of scipy.special that work entry by entry.</summary>
internal static class SciPyFunctions
{
    public static void AddTo(Catalog catalog)
    {
        foreach (var function in new[] { Erf, Erfc, Erfcx, Erfinv, Erfcinv, LogNdtr })
        {
            catalog.AddUnary(function.Name, a => a.Map(function));
        }

        // gamma and beta need their prefix, since without one they are likelier a forgotten parameter.
        catalog.AddUnary("scipy.special.gamma math.gamma", a => a.Map(Gamma));
        catalog.AddBinary("scipy.special.beta", (a, b) => LogBeta(a, b).Map(Exp) * GammaSign(a) * GammaSign(b) * GammaSign(a + b));
        catalog.AddUnary("gammaln lgamma", a => a.Map(Gammaln));
        catalog.AddUnary("digamma scipy.special.psi", a => a.Map(Digamma));
        catalog.AddUnary("factorial", a => a.Below(Zero(a)).Where(Zero(a), (a + 1).Map(Gamma)));
        catalog.AddBinary("betaln", LogBeta);
        catalog.AddBinary("comb", Combinations);
        catalog.AddUnary("ndtr", NormalCdf);
        catalog.AddUnary("ndtri", NormalQuantile);
        catalog.AddUnary("expit sigmoid", a => 1 / ((-a).Map(Exp) + 1));
        catalog.AddUnary("softplus", Softplus);
        catalog.AddUnary("log_expit", a => -Softplus(-a));
        catalog.AddUnary("logit", a => (a / (1 - a)).Map(Log));
        catalog.AddBinary("xlogy", (a, b) => TimesLogarithm(a, b, b.Map(Log)));
        catalog.AddBinary("xlog1py", (a, b) => TimesLogarithm(a, b, b.Map(Log1p)));
        catalog.AddUnary("entr", a => a.Below(Zero(a)).Where(a.Graph.Scalar(double.NegativeInfinity), -TimesLogarithm(a, a, a.Map(Log))));
        catalog.AddBinary("rel_entr", RelativeEntropy);
        catalog.AddUnary("exprel", a => a.EqualTo(Zero(a)).Where((a / 2) + 1, a.Map(Expm1) / a));
    }

    public static NdArray NormalCdf(NdArray a) => (-a / RootOfTwo(a)).Map(Erfc) / 2;

    public static NdArray NormalQuantile(NdArray a) => -RootOfTwo(a) * (a * 2).Map(Erfcinv);

    public static NdArray Softplus(NdArray a) => a.Combine(LogAddExp, Zero(a), Kind.Real);

    public static NdArray LogBeta(NdArray a, NdArray b) => a.Map(Gammaln) + b.Map(Gammaln) - (a + b).Map(Gammaln);

    /// <summary>
    /// a·log b, but 0 where a is 0 and b is a number. The product stands wherever it is defined, so that it keeps its slope.
    /// </summary>
    public static NdArray TimesLogarithm(NdArray a, NdArray b, NdArray logarithm)
    {
        var isRescued = a.EqualTo(Zero(a)).And(EntrywiseFunctions.IsFinite(logarithm).Or(b.Map(IsNaN, Kind.Boolean)).Not());
        return isRescued.Where(Zero(a), a * logarithm);
    }

    private static NdArray Zero(NdArray a) => a.Graph.Scalar(0);

    private static NdArray RootOfTwo(NdArray a) => a.Graph.Scalar(2).Map(Sqrt);

    /// <summary>Γ is negative between −1 and 0, −3 and −2, and so on.</summary>
    private static NdArray GammaSign(NdArray a) => 1 - (a.Minimum(Zero(a)).Map(Floor).Combine(Remainder, a.Graph.Scalar(2), Kind.Real) * 2);

    private static NdArray Combinations(NdArray n, NdArray k)
    {
        var count = ((n + 1).Map(Gammaln) - (k + 1).Map(Gammaln) - (n - k + 1).Map(Gammaln)).Map(Exp);
        return Zero(n).AtMost(k).And(k.AtMost(n)).Where(n.Kind != Kind.Real && k.Kind != Kind.Real ? count.Map(Round) : count, Zero(n));
    }

    private static NdArray RelativeEntropy(NdArray a, NdArray b)
    {
        var isOutside = a.Minimum(b).Below(Zero(a));
        var isZero = a.EqualTo(Zero(a)).And(Zero(a).AtMost(b));
        return isOutside.Where(a.Graph.Scalar(double.PositiveInfinity), isZero.Where(Zero(a), a * (a / b).Map(Log)));
    }
}
